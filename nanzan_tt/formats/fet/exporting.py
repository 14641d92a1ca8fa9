"""A school as a FET file, with every placed activity locked in time and room."""

from dataclasses import replace
from itertools import chain

from nanzan_tt.checker import check
from nanzan_tt.formats.fet.constraints import ConstraintWriter
from nanzan_tt.formats.fet.losses import Losses
from nanzan_tt.formats.fet.names import unused
from nanzan_tt.formats.fet.output import Output, add
from nanzan_tt.formats.fet.placements import Placement, placements_of, places_of, seat
from nanzan_tt.messages import Message
from nanzan_tt.school import Kind, Lesson, Line, School, Timetable, Tone
from nanzan_tt.school.grouping import grouped
from nanzan_tt.school.pupils import without_pupil_columns
from nanzan_tt.school.schedule import Schedule


def write(school: School, timetable: Timetable) -> tuple[bytes, list[Line]]:
    """The file, and what could not be carried over."""
    output, losses = Output(school), Losses()
    for pupil in school.pupils:
        losses.add("pupils", pupil.support_class)
    school = replace(without_pupil_columns(school), pupils=())
    verdict = check(school, {cell: entry for cell, entry in timetable.items() if cell.class_name in school.classes})
    by_lesson = placements_of(verdict.schedule)
    placements = sorted(chain(*by_lesson.values()), key=lambda placement: placement.id)
    output.add_names("Subjects_List", "Subject", school.subjects)
    output.add_names("Activity_Tags_List", "Activity_Tag", school.lessons_of_tag)
    output.add_names("Teachers_List", "Teacher", school.teachers)
    _add_students(output, school)
    _add_activities(output, school, placements, by_lesson)
    _add_rooms(output, verdict.schedule, placements)
    ConstraintWriter(school, by_lesson, output).write(losses)
    for placement in placements:
        if placement.start:
            time = output.day_and_hour(placement.start, "Preferred_")
            output.time("ActivityPreferredStartingTime", Activity_Id=placement.id, **time, Permanently_Locked=False)
    _note_losses(school, by_lesson, losses)
    broken = [Line(Message("fet.broken", count=len(verdict.broken)), Tone.WARNING)] if verdict.broken else []
    return output.finish(), broken + losses.lines()


def _add_students(output: Output, school: School) -> None:
    grades = grouped((group.grade, name) for name, group in school.classes.items() if not group.is_staff_meeting)
    students = add(output.root, "Students_List")
    for grade, names in grades.items():
        year = add(students, "Year", Name=unused(str(grade), school.classes), Number_of_Students=0)
        for name in names:
            add(year, "Group", Name=name, Number_of_Students=0)


def _add_activities(
    output: Output, school: School, placements: list[Placement], by_lesson: dict[Lesson, list[Placement]]
) -> None:
    activities = add(output.root, "Activities_List")
    for placement in placements:
        lesson = placement.lesson
        ids = [sibling.id for sibling in by_lesson[lesson]]
        # The parts of a split activity have consecutive ids and the same teachers.
        is_split = max(ids) - min(ids) + 1 == len(ids) > 1 and lesson.kind is Kind.ORDINARY
        add(
            activities,
            "Activity",
            Teacher=placement.teachers,
            Subject=lesson.subject,
            Activity_Tag=lesson.tags,
            Students=[name for name in lesson.classes if not school.classes[name].is_staff_meeting],
            Duration=placement.duration,
            Total_Duration=lesson.periods if is_split else placement.duration,
            Id=placement.id,
            Activity_Group_Id=min(ids) if is_split else 0,
            Active=True,
            Comments="",
        )


def _add_rooms(output: Output, schedule: Schedule, placements: list[Placement]) -> None:
    places = places_of(schedule.school)
    add(output.root, "Buildings_List")
    output.add_names("Rooms_List", "Room", chain(*places.values()))
    for name, room in schedule.school.rooms.items():
        for place in places[name] if room.unavailable else ():
            output.add_times(output.space("RoomNotAvailableTimes", Room=place), "away", room.unavailable)
    seats = dict(seat(schedule, placements, places))
    for placement in placements:
        part, number = placement.part, placement.id
        allowed = [place for name in part.rooms[:1] or part.room_choice for place in places[name]]
        weight = None if part.rooms else part.room_weight
        if allowed and (allowed != [seats.get(number)] or weight is not None):
            fields = {"Activity_Id": number, "Number_of_Preferred_Rooms": len(allowed), "Preferred_Room": allowed}
            output.space("ActivityPreferredRooms", weight, **fields)
        if number in seats:
            output.space("ActivityPreferredRoom", Activity_Id=number, Room=seats[number], Permanently_Locked=False)


def _note_losses(school: School, by_lesson: dict[Lesson, list[Placement]], losses: Losses) -> None:
    for lesson, placements in by_lesson.items():
        losses.add("unplaced", lesson.subject, sum(placement.start is None for placement in placements))
        losses.add("split_lessons", lesson.subject, len(placements) * (lesson.kind is not Kind.ORDINARY))
        losses.add(
            "several_rooms", lesson.subject, sum(len(x.part.rooms) + bool(x.part.room_choice) > 1 for x in placements)
        )
    for name, room in school.rooms.items():
        losses.add("shared_rooms", name, room.capacity * (room.capacity > 1))
    for row in school.stand_ins:
        losses.add("stand_ins", row.teacher)
    for group in school.swimming:
        losses.add("swimming", "+".join(group.classes))
