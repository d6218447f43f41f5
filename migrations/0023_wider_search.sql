-- Search now covers comments, labels and checklists. Only the application can write their keys, so the servers do it
-- in the background: for each comment that has none, and for the tasks from the first on.
ALTER TABLE comments ADD COLUMN search tsvector;
CREATE INDEX comments_search ON comments USING gin (search) WITH (gin_pending_list_limit = 256) WHERE search IS NOT NULL;
CREATE INDEX comments_to_index ON comments (id) WHERE search IS NULL;

INSERT INTO settings (name, value) SELECT 'reindex_from', id::text FROM tasks ORDER BY id LIMIT 1
ON CONFLICT (name) DO UPDATE SET value = excluded.value;
