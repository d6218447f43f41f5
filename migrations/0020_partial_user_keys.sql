-- A transaction that refers to a user, as a long import does, blocks changes to each column that a foreign key could
-- use. A partial index cannot serve one, so a name or an address can then change meanwhile.
ALTER TABLE users DROP CONSTRAINT users_username_unique, DROP CONSTRAINT users_email_unique;
CREATE UNIQUE INDEX users_username_unique ON users (username_key) WHERE username_key IS NOT NULL;
CREATE UNIQUE INDEX users_email_unique ON users (email_key) WHERE email_key IS NOT NULL;
