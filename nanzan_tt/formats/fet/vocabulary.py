"""What reading and writing both know of FET's constraints."""

from typing import NamedTuple

MOST_A_DAY = 2  # FET never puts more activities of one MinDaysBetweenActivities on a day, whatever its weight


class Workload(NamedTuple):
    table: str
    suffix: str  # of the constraint's name, after Teacher, Teachers, StudentsSet or Students
    field: str
    may_be_wish: bool = False  # FET takes the others only at 100 %

    @property
    def is_minimum(self) -> bool:
        return self.suffix.startswith("Min")

    def says_nothing(self, number: int, days: int, periods: int) -> bool:
        """Whether every timetable keeps it. FET refuses such a number."""
        if self.is_minimum:
            return number <= (self.table == "teachers")  # a teacher may have days off
        if self.suffix == "MaxGapsPerWeek":
            return number >= days * periods
        if self.suffix.startswith("Early"):
            return False
        return number >= (days if self.suffix == "MaxDaysPerWeek" else periods)


WORKLOADS = {
    "teacher_max_in_row": Workload("teachers", "MaxHoursContinuously", "Maximum_Hours_Continuously", True),
    "teacher_min_daily": Workload("teachers", "MinHoursDaily", "Minimum_Hours_Daily"),
    "teacher_max_daily": Workload("teachers", "MaxHoursDaily", "Maximum_Hours_Daily", True),
    "teacher_max_days": Workload("teachers", "MaxDaysPerWeek", "Max_Days_Per_Week"),
    "teacher_max_gaps": Workload("teachers", "MaxGapsPerWeek", "Max_Gaps"),
    "teacher_max_daily_gaps": Workload("teachers", "MaxGapsPerDay", "Max_Gaps"),
    "class_min_daily": Workload("classes", "MinHoursDaily", "Minimum_Hours_Daily"),
    "class_max_daily": Workload("classes", "MaxHoursDaily", "Maximum_Hours_Daily", True),
    "class_max_gaps": Workload("classes", "MaxGapsPerWeek", "Max_Gaps"),
    "class_early_start": Workload("classes", "EarlyMaxBeginningsAtSecondHour", "Max_Beginnings_At_Second_Hour"),
}
