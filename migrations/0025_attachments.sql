-- A file never changes. Copies of a task share their files, and the purge removes those that no attachment has.
CREATE TABLE files (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    size       bigint NOT NULL,
    sha256     text NOT NULL,
    -- What its content shows it to be.
    media_type text NOT NULL,
    -- An image has two thumbnails. The width and the height are those of the large one.
    width      integer NOT NULL,
    height     integer NOT NULL,
    small      bytea,
    large      bytea
);
CREATE TABLE file_chunks (
    file_id bigint REFERENCES files ON DELETE CASCADE,
    n       integer,
    data    bytea NOT NULL,
    PRIMARY KEY (file_id, n)
);
-- Most files are compressed already.
ALTER TABLE file_chunks ALTER data SET STORAGE EXTERNAL;

CREATE TABLE attachments (
    id         bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    task_id    bigint NOT NULL REFERENCES tasks ON DELETE CASCADE,
    file_id    bigint NOT NULL REFERENCES files,
    author_id  bigint REFERENCES users ON DELETE SET NULL,
    name       text NOT NULL,
    -- Set if it came with a copy of another task.
    copied     boolean NOT NULL DEFAULT false,
    created_at timestamptz NOT NULL,
    deleted_at timestamptz
);
CREATE INDEX attachments_task ON attachments (task_id);
CREATE INDEX attachments_file ON attachments (file_id);

ALTER TABLE tasks ADD COLUMN attachments integer NOT NULL DEFAULT 0;

-- Writing the count also logs the task as changed.
CREATE FUNCTION count_attachments() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
    list bigint;
BEGIN
    FOR list IN UPDATE tasks t SET attachments = (SELECT count(*) FROM attachments WHERE task_id = t.id AND deleted_at IS NULL)
        WHERE id IN (OLD.task_id, NEW.task_id) RETURNING list_id
    LOOP
        PERFORM announce('tasks:' || list);
    END LOOP;
    RETURN NULL;
END $$;
CREATE TRIGGER attachment_counted AFTER INSERT OR UPDATE OR DELETE ON attachments FOR EACH ROW EXECUTE FUNCTION count_attachments();
