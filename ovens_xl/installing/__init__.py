"""Connecting this Python to Excel, and finding out why a connection does not work."""
