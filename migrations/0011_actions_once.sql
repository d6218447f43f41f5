-- A change's place in its action. A form sent twice runs into the first one's rows here, and is rolled back.
ALTER TABLE task_changes ADD COLUMN ordinal integer;
DROP INDEX task_changes_action;
UPDATE task_changes c SET ordinal = numbered.ordinal
FROM (SELECT id, row_number() OVER (PARTITION BY actor_id, action ORDER BY id) AS ordinal FROM task_changes) numbered
WHERE numbered.id = c.id;
CREATE UNIQUE INDEX task_changes_action ON task_changes (actor_id, action, ordinal);

-- A change is always read through its task, so one index can do the work of two.
DROP INDEX task_changes_task;
ALTER TABLE task_changes DROP CONSTRAINT task_changes_pkey, ADD PRIMARY KEY (task_id, id);
