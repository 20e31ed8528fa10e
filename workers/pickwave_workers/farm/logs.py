"""A service's log: one JSON object a line, on standard error."""

import json
import logging
import re
from datetime import UTC, datetime

_STANDARD = {*vars(logging.makeLogRecord({})), "message", "data"}
_CREDENTIALS = re.compile(r"(?<=://)[^/\s\"]*@")


class JsonFormatter(logging.Formatter):
    """Whatever a call passes as `extra`, such as the wave's id, becomes a field."""

    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "message": record.getMessage(),
            "process": record.process,
            **{name: value for name, value in vars(record).items() if name not in _STANDARD},
        }
        if record.exc_info:
            entry["traceback"] = self.formatException(record.exc_info)
        return _CREDENTIALS.sub("", json.dumps(entry, default=str))


def start_logging() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    # Celery's pool reports dead processes here, and cuts this logger off from the root.
    logging.getLogger("multiprocessing").addHandler(handler)
    logging.captureWarnings(True)
    for package in ("pickwave._farm", "pickwave_workers.farm"):
        logging.getLogger(package).setLevel(logging.INFO)
