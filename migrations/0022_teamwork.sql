ALTER TABLE users
    ADD COLUMN display_name text NOT NULL DEFAULT '',
    -- NULL until the user has chosen.
    ADD COLUMN digest_hour smallint CHECK (digest_hour BETWEEN 0 AND 23),
    -- The lists at the top of the user's sidebar, in their order.
    ADD COLUMN pinned_lists bigint[],
    -- The order that the user chose for a view, by the view's address.
    ADD COLUMN view_sorts jsonb;
CREATE TRIGGER team_users_shown AFTER UPDATE OF display_name, digest_hour, pinned_lists ON users
    FOR EACH ROW EXECUTE FUNCTION team_changed();

-- A deleted list stays for as long as tasks in the trash belong to it, so that they keep their audience.
ALTER TABLE lists ADD COLUMN color text NOT NULL DEFAULT '', ADD COLUMN deleted boolean NOT NULL DEFAULT false;

CREATE TRIGGER team_name AFTER INSERT OR UPDATE ON settings FOR EACH ROW WHEN (NEW.name = 'name') EXECUTE FUNCTION team_changed();

-- How many minutes ahead of its due time a task reminds.
ALTER TABLE tasks ADD COLUMN reminder integer CHECK (reminder >= 0);
CREATE INDEX tasks_reminding ON tasks (coalesce(due_at AT TIME ZONE 'GMT', due_day))
    WHERE reminder IS NOT NULL AND NOT done AND deleted_at IS NULL;
CREATE INDEX tasks_completed ON tasks (done_at, id) INCLUDE (list_id) WHERE done AND deleted_at IS NULL;

-- A user's own choice to hear of a task, or not to.
CREATE TABLE follows (
    task_id bigint REFERENCES tasks ON DELETE CASCADE,
    user_id bigint REFERENCES users ON DELETE CASCADE,
    muted   boolean NOT NULL,
    PRIMARY KEY (task_id, user_id)
);
CREATE INDEX follows_user ON follows (user_id);
CREATE TRIGGER follow_changed AFTER INSERT OR UPDATE OR DELETE ON follows FOR EACH ROW EXECUTE FUNCTION row_changed('user:');
