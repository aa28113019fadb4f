"""The program's side of panelqc's `exec` step. Copy this file beside your script, and import `Station`."""

import json
import sys
from typing import Any


class Station:
    """Make one at the start of the script. Anything that the script prints must go to its standard error."""

    def __init__(self) -> None:
        self.facts: dict[str, Any] = json.loads(sys.stdin.readline())
        self.serial: str = self.facts["serial"]
        self.variables: dict[str, Any] = self.facts["variables"]

    def give(self, key: str, value: float | str) -> None:
        """Gives the value of a key that the step lists under `yields`. The station judges it."""
        self._write({"key": key, "value": value if isinstance(value, str) else float(value)})

    def show(self, pattern: str | None = None, **fields: Any) -> None:
        """Takes a colour's name, or the arguments of the step `show`, such as grey=32."""
        self.request("show", pattern or fields)

    def read(self, what: str = "luminance", **fields: Any) -> float:
        """Takes the arguments of the step `read`, such as at=["10 mm", "10 mm"] or rail="vdd"."""
        return self.request("read", {"what": what, **fields})["value"]

    def ask(self, text: str, answer: str = "yes_no", **fields: Any) -> float | None:
        """Returns 1 for yes and 0 for no, or the operator's number."""
        return self.request("ask", {"text": text, "answer": answer, **fields}).get("value")

    def photograph(self, pattern: str) -> str:
        """Returns the path of a PNG file of 16 bits, with one value for each of the panel's pixels."""
        return self.request("photograph", pattern)["file"]

    def attach(self, path: str) -> None:
        self.request("attach", str(path))

    def refuse(self, reason: str) -> None:
        """In a bench's `before`, refuses the panel. The script is then ended."""
        self.request("refuse", reason)

    def request(self, word: str, argument: Any) -> dict[str, Any]:
        self._write({word: argument})
        return json.loads(sys.stdin.readline())

    @staticmethod
    def _write(message: dict[str, Any]) -> None:
        print(json.dumps(message), flush=True)
