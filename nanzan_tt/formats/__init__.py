"""Files of other programs: CSV, FET, iCalendar and a school's own timetable."""
