"""Questions and answers in a console window, for someone who never uses one."""

import io
import sys

from nanzan_tt.inputs.text import fold
from nanzan_tt.messages import Language, Message

_YES = ("1", "y", "yes", "はい")
_NO = ("", "0", "2", "n", "no", "いいえ")


class Console:
    def __init__(self) -> None:
        self.language: Language = "ja"
        for stream in (sys.stdin, sys.stdout):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")  # a pipe's code page lacks some names

    def say(self, *messages: Message) -> None:
        for message in messages:
            print(message.render(self.language), flush=True)

    def ask(self, question: Message) -> str | None:
        """None when the input has ended, or on Ctrl+C."""
        try:
            return input(f"{question.render(self.language)} > ").strip()
        except (EOFError, KeyboardInterrupt):
            print()
            return None

    def confirm(self, question: Message) -> bool:
        """Anything short of a clear yes is a no."""
        self.say(question)
        while True:
            answer = fold(self.ask(Message("menu.yes_or_no")) or "")
            if answer in _YES + _NO:
                return answer in _YES
