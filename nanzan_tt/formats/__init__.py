"""Files of other programs: CSV and FET."""
