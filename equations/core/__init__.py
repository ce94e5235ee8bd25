"""What a declaration is made of, and the algebra on it."""
