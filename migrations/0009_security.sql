ALTER TABLE users
    ADD COLUMN disabled boolean NOT NULL DEFAULT false,
    -- Whether the user has an authenticator or a passkey.
    ADD COLUMN two_step boolean NOT NULL DEFAULT false;
CREATE TRIGGER team_users_security AFTER UPDATE OF disabled, two_step ON users FOR EACH ROW EXECUTE FUNCTION team_changed();

ALTER TABLE sessions ADD COLUMN address text NOT NULL DEFAULT '', ADD COLUMN agent text NOT NULL DEFAULT '';

-- A notice tells of an event of the audit log, at the address that the user had before it.
ALTER TABLE outbox ADD COLUMN event text NOT NULL DEFAULT '', ADD COLUMN address text NOT NULL DEFAULT '';

CREATE TABLE authenticators (
    user_id    bigint PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    sealed_key text NOT NULL,
    -- The 30-second step of the last code accepted. Only later ones work.
    last_step  bigint NOT NULL,
    created_at timestamptz NOT NULL
);

CREATE TABLE recovery_codes (
    user_id   bigint NOT NULL REFERENCES users ON DELETE CASCADE,
    code_hash bytea NOT NULL,
    PRIMARY KEY (user_id, code_hash)
);

CREATE TABLE wrong_codes (
    user_id  bigint PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    in_a_row integer NOT NULL,
    last_at  timestamptz NOT NULL
);

CREATE TABLE passkeys (
    id            bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    user_id       bigint NOT NULL REFERENCES users ON DELETE CASCADE,
    name          text NOT NULL,
    credential_id bytea NOT NULL UNIQUE,
    user_handle   bytea NOT NULL,
    credential    text NOT NULL,
    created_at    timestamptz NOT NULL,
    last_used_at  timestamptz
);
CREATE INDEX passkeys_user ON passkeys (user_id);

-- A sign-in under way is held by the browser alone. It comes here when it succeeds, so that it cannot again.
CREATE TABLE spent_tickets (
    nonce      text PRIMARY KEY,
    expires_at timestamptz NOT NULL
);

-- Names are copied, so that an entry outlives its account and a change of name.
CREATE TABLE audit_log (
    id      bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    at      timestamptz NOT NULL,
    event   text NOT NULL,
    actor   text NOT NULL,
    subject text NOT NULL,
    was     text NOT NULL,
    detail  text NOT NULL,
    via     text NOT NULL,
    address text NOT NULL,
    -- The names, values and address, case-folded by the application.
    words   text NOT NULL,
    -- Failures with the same key share one row, which counts them.
    fold    text UNIQUE,
    times   integer NOT NULL DEFAULT 1
);
CREATE INDEX audit_log_at ON audit_log (at);
CREATE INDEX audit_log_failures ON audit_log (at) WHERE fold IS NOT NULL;

-- This wakes only the streams that show sessions or the audit log, and leaves the revision alone.
CREATE FUNCTION security_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('todolist', '-1');
    RETURN NULL;
END $$;

CREATE TRIGGER audit_written AFTER INSERT OR UPDATE ON audit_log FOR EACH ROW EXECUTE FUNCTION security_changed();
CREATE TRIGGER sessions_changed AFTER INSERT OR DELETE ON sessions FOR EACH ROW EXECUTE FUNCTION security_changed();
