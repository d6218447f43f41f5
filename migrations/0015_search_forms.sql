-- Search keys now fold compatibility forms. Only the application can write them, so this asks the servers to look
-- at the tasks again, from the first, in the background.
INSERT INTO settings (name, value) SELECT 'reindex_from', id::text FROM tasks ORDER BY id LIMIT 1
ON CONFLICT (name) DO UPDATE SET value = excluded.value;
