-- Why a message is no longer tried, or '' while it is. Its next_attempt_at is then when it was given up.
ALTER TABLE outbox ADD COLUMN given_up text NOT NULL DEFAULT '';

DROP INDEX outbox_due;
CREATE INDEX outbox_due ON outbox (given_up, next_attempt_at);
