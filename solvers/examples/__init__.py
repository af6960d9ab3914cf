"""What is often done today, written as anyone's own solver would be: plain data in, plain data out."""
