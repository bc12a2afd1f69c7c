"""The parts of install.py. They use the standard library only, since nothing else is installed yet."""
