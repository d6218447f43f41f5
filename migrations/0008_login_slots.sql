-- The servers count failed logins together here; see internal/throttle. The rows are fixed, so a visitor adds none.
-- Nothing in them matters for more than a minute, so they skip the write-ahead log, and a crash empties the table.
CREATE UNLOGGED TABLE login_slots (
    slot  integer PRIMARY KEY CHECK (slot BETWEEN 0 AND 255),
    state text NOT NULL DEFAULT '{}'
) WITH (fillfactor = 30);
INSERT INTO login_slots (slot) SELECT generate_series(0, 255);
