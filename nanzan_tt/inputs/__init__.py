"""The input tables: their declaration, and reading them into a `School`."""
