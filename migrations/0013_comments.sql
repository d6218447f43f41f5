-- Whom a comment names: user ids, by the username that each had when it was written.
ALTER TABLE comments ADD COLUMN mentions jsonb;

-- SQL can neither read Markdown nor fold every letter, so an existing comment gets each user whom it might name: by
-- the name as it is spelled, or in lower case after any first letter. One too many does no harm, since a name counts
-- only where the text has it.
WITH texts AS MATERIALIZED (SELECT id, lower(body COLLATE "C") AS body FROM comments WHERE strpos(body, '@') > 0),
names AS MATERIALIZED (
    SELECT id, username, '@' || lower(username COLLATE "C") AS spelled,
        '%@' || regexp_replace(username_key, '^[^ -~](?=.)', '_') || '%' AS folded
    FROM users
)
UPDATE comments c SET mentions = named.users
FROM (
    SELECT t.id, jsonb_object_agg(n.username, n.id) AS users
    FROM texts t JOIN names n ON strpos(t.body, n.spelled) > 0 OR t.body LIKE n.folded COLLATE "C" ESCAPE '' GROUP BY t.id
) named
WHERE named.id = c.id;

-- History is cut into pages by size, which this gives without reading the texts.
ALTER TABLE task_changes
    ADD COLUMN size integer NOT NULL GENERATED ALWAYS AS (octet_length(before::text) + octet_length(after::text)) STORED;
