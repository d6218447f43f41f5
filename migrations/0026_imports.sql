-- What an import made, so that it can be undone.
CREATE TABLE imports (
    id              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    user_id         bigint NOT NULL REFERENCES users ON DELETE CASCADE,
    name            text NOT NULL,
    created_at      timestamptz NOT NULL,
    added           integer NOT NULL,
    undone          boolean NOT NULL DEFAULT false,
    task_ids        bigint[] NOT NULL,
    list_ids        bigint[] NOT NULL,
    section_ids     bigint[] NOT NULL,
    -- A comment or an attachment with a higher id was added to its tasks afterwards.
    last_comment    bigint NOT NULL,
    last_attachment bigint NOT NULL
);
CREATE INDEX imports_user ON imports (user_id);
CREATE TRIGGER import_changed AFTER INSERT OR UPDATE OR DELETE ON imports FOR EACH ROW EXECUTE FUNCTION row_changed('user:');
