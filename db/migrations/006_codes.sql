-- A message's code, and the whole of it as JSON. Older rows have only the English text.
ALTER TABLE notes ADD COLUMN code TEXT;
ALTER TABLE notes ADD COLUMN message TEXT;
ALTER TABLE runs ADD COLUMN error_code TEXT;
ALTER TABLE runs ADD COLUMN error_message TEXT;

CREATE VIEW run_messages AS
SELECT r.id AS run_id, r.serial, n.kind, n.subject, n.code, n.text, n.message
FROM notes n JOIN runs r ON r.number = n.run WHERE n.code IS NOT NULL
UNION ALL
SELECT id, serial, 'error', '', error_code, error, error_message FROM runs WHERE error_code IS NOT NULL;

-- The voltages of the rails besides VDD and VLED, as a JSON object.
ALTER TABLE readings ADD COLUMN further_rails TEXT;

-- The events that a timing lies between, as a JSON array: signal, whether it goes on, and place, of each. An older row
-- has one of the usual intervals, which its name identifies.
ALTER TABLE timings ADD COLUMN events TEXT;

CREATE TABLE contents (
  sha256 TEXT PRIMARY KEY,
  bytes BLOB NOT NULL
) STRICT;

CREATE TABLE attachments (
  run INTEGER NOT NULL REFERENCES runs,
  name TEXT NOT NULL,
  sha256 TEXT NOT NULL REFERENCES contents
) STRICT;
CREATE INDEX attachments_by_run ON attachments (run);

CREATE VIEW run_attachments AS
SELECT r.id AS run_id, r.serial, a.name, a.sha256, c.bytes
FROM attachments a JOIN runs r ON r.number = a.run JOIN contents c USING (sha256);
