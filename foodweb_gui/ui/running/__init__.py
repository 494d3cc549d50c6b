"""Solving off the window's thread, and playing the result back."""
