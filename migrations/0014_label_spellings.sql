-- A label has a row for each of its spellings. It has several when people who could not see each other's tasks typed
-- it differently.
ALTER TABLE labels DROP CONSTRAINT labels_pkey, ADD PRIMARY KEY (key, name);
