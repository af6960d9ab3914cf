"""A result as terminal text, HTML, PDF, JSON or CSV. Nothing here judges."""
