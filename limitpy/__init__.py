"""Certified bounds on the collapse load of structures."""
