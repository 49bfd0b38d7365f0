from mschecker.interface import Entry
from mschecker.text import Text

class Steps:
    journal: list[Entry] | None
    def step(self, line: bytes) -> None: ...
    def take_steps(self, text: Text) -> None: ...
