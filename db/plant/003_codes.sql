ALTER TABLE notes ADD COLUMN code text, ADD COLUMN message text;
ALTER TABLE runs ADD COLUMN error_code text, ADD COLUMN error_message text;

CREATE VIEW run_messages AS
SELECT r.id AS run_id, r.serial, n.kind, n.subject, n.code, n.text, n.message
FROM notes n JOIN runs r ON r.id = n.run WHERE n.code IS NOT NULL
UNION ALL
SELECT id, serial, 'error', '', error_code, error, error_message FROM runs WHERE error_code IS NOT NULL;

CREATE TABLE contents (sha256 text COLLATE "C" PRIMARY KEY, bytes bytea NOT NULL);
CREATE TABLE attachments (run text COLLATE "C" NOT NULL, name text NOT NULL, sha256 text COLLATE "C" NOT NULL);
CREATE INDEX ON attachments (run);

CREATE VIEW run_attachments AS
SELECT r.id AS run_id, r.serial, a.name, a.sha256, c.bytes
FROM attachments a JOIN runs r ON r.id = a.run JOIN contents c USING (sha256);

-- A station that may add runs may add their attachments, without its administrator having to grant that.
DO $$
DECLARE granted record;
BEGIN
  FOR granted IN SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END AS grantee
                 FROM pg_class, aclexplode(relacl) WHERE oid = 'notes'::regclass LOOP
    EXECUTE format('GRANT %s ON contents, attachments TO %s', granted.privilege_type, granted.grantee);
  END LOOP;
END $$;
