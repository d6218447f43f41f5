-- An imported task has a uid, by which importing its file again finds it. Any other is known abroad
-- by the installation's id and its own.
ALTER TABLE tasks ADD COLUMN uid text;
CREATE UNIQUE INDEX tasks_uid ON tasks (uid) WHERE uid IS NOT NULL;
INSERT INTO settings VALUES ('installation', gen_random_uuid());

-- An uploaded file waits here between its preview and its import, so that any server can take it up.
CREATE TABLE uploads (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    user_id    bigint NOT NULL UNIQUE REFERENCES users ON DELETE CASCADE,
    name       text NOT NULL,
    size       bigint NOT NULL,
    state      text NOT NULL,
    settings   jsonb NOT NULL,
    progress   integer NOT NULL,
    report     jsonb NOT NULL,
    created_at timestamptz NOT NULL
);
CREATE TRIGGER upload_changed AFTER INSERT OR UPDATE OR DELETE ON uploads FOR EACH ROW EXECUTE FUNCTION row_changed();

CREATE TABLE upload_chunks (
    upload_id bigint NOT NULL REFERENCES uploads ON DELETE CASCADE,
    n         integer NOT NULL,
    data      bytea NOT NULL,
    PRIMARY KEY (upload_id, n)
);
