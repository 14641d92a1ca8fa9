"""The look-ahead plan, kept in the workbook between stages."""

from nanzan_tt.actions.desk import Desk
from nanzan_tt.actions.notes import timetable_from_json, timetable_to_json
from nanzan_tt.school import Timetable
from nanzan_tt.solver.engine import Status
from nanzan_tt.solver.stages import Plan
from nanzan_tt.solver.whole_week import Solution


def recall_plan(desk: Desk) -> Plan | None:
    note = desk.notes.get("plan")
    if not note:
        return None
    week, fixed = (timetable_from_json(desk.school, note[key]) for key in ("week", "fixed"))
    solution = Solution(Status.FOUND, week, bound=note["bound"], swimming_fits=note["swimming_fits"])
    return Plan(solution, fixed, note["school"])


def planned_week(desk: Desk) -> Timetable:
    plan = recall_plan(desk)
    return plan.solution.timetable if plan else {}


def remember_plan(desk: Desk, plan: Plan) -> None:
    desk.notes["plan"] = {
        "week": timetable_to_json(plan.solution.timetable),
        "fixed": timetable_to_json(plan.fixed),
        "bound": plan.solution.bound,
        "swimming_fits": plan.solution.swimming_fits,
        "school": plan.fingerprint,
    }
