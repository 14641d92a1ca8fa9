"""Getting the program onto a computer and finding out why it does not run there. See docs/install.md."""
