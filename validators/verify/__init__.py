"""`verify`: a report, which is untrusted data, against its folder and against a new run of its job."""
