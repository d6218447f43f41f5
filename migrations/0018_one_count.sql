-- Every change to tasks is counted by count_tasks, once for each statement, and announced in its own transaction.
DROP TRIGGER task_changed ON tasks;
DROP FUNCTION count_task;

CREATE OR REPLACE TRIGGER tasks_inserted AFTER INSERT ON tasks REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION count_tasks(1);
CREATE OR REPLACE TRIGGER tasks_deleted AFTER DELETE ON tasks REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION count_tasks('-1');
-- Triggers fire in the order of their names.
CREATE OR REPLACE TRIGGER tasks_updated_from AFTER UPDATE ON tasks REFERENCING OLD TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION count_tasks('-1');
CREATE OR REPLACE TRIGGER tasks_updated_to AFTER UPDATE ON tasks REFERENCING NEW TABLE AS changed
    FOR EACH STATEMENT EXECUTE FUNCTION count_tasks(1);

CREATE OR REPLACE FUNCTION announce() RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
BEGIN
    PERFORM revise(take_slot());
    PERFORM pg_notify('todolist', '');
END $$;
