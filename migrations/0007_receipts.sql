-- The first answer to each API request that carried an Idempotency-Key, written with the change that it made.
CREATE TABLE receipts (
    user_id     bigint NOT NULL REFERENCES users ON DELETE CASCADE,
    key_hash    bytea NOT NULL,
    fingerprint bytea NOT NULL,
    answer      bytea NOT NULL,
    created_at  timestamptz NOT NULL,
    PRIMARY KEY (user_id, key_hash)
);
CREATE INDEX receipts_age ON receipts (created_at);
