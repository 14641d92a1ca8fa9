"""Builds and tests the offline Windows zip. See docs/install.md."""
