-- The sessions that their own user has lately signed out of. A page left open on one is not returned to.
CREATE TABLE sign_outs (
    token_hash bytea PRIMARY KEY,
    at         timestamptz NOT NULL
);
