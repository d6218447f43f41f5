-- A browser that has push notifications turned on. It ends with its session.
CREATE TABLE devices (
    id           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    user_id      bigint NOT NULL REFERENCES users ON DELETE CASCADE,
    -- It is null only within the transaction that replaces the session.
    session_id   bigint UNIQUE REFERENCES sessions ON DELETE CASCADE,
    endpoint     text NOT NULL UNIQUE,
    public_key   text NOT NULL,
    auth_secret  text NOT NULL,
    topics       text[] NOT NULL,
    created_at   timestamptz NOT NULL,
    -- Why the latest push did not go, and until when none is tried.
    failure      text NOT NULL DEFAULT '',
    paused_until timestamptz
);
CREATE INDEX devices_user ON devices (user_id);
CREATE TRIGGER device_changed AFTER INSERT OR UPDATE OR DELETE ON devices FOR EACH ROW EXECUTE FUNCTION row_changed('user:');

-- A message with a device is a push. Any other is mail.
ALTER TABLE outbox ADD COLUMN device_id bigint REFERENCES devices ON DELETE CASCADE;
CREATE INDEX outbox_device ON outbox (device_id) WHERE device_id IS NOT NULL;

DROP TRIGGER mail_recovered ON outbox;
CREATE TRIGGER mail_recovered AFTER DELETE ON outbox FOR EACH ROW
    WHEN (OLD.attempts > 0 AND OLD.device_id IS NULL) EXECUTE FUNCTION row_changed('mail');
