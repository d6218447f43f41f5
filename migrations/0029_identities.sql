ALTER TABLE users
    -- Who the user is to an OpenID provider, and to an LDAP directory. Each is empty until the account is linked.
    ADD COLUMN oidc_issuer text NOT NULL DEFAULT '',
    ADD COLUMN oidc_subject text NOT NULL DEFAULT '',
    ADD COLUMN ldap_entry text NOT NULL DEFAULT '',
    -- The account is disabled only because its entry has gone.
    ADD COLUMN left_ldap boolean NOT NULL DEFAULT false,
    -- The address was typed by its user, or came from a provider that does not vouch for it.
    ADD COLUMN email_unverified boolean NOT NULL DEFAULT false;
CREATE UNIQUE INDEX users_oidc ON users (oidc_issuer, oidc_subject) WHERE oidc_subject <> '';
CREATE UNIQUE INDEX users_ldap ON users (ldap_entry) WHERE ldap_entry <> '';
CREATE TRIGGER team_users_identity AFTER UPDATE OF oidc_issuer, oidc_subject, ldap_entry, left_ldap, email_unverified ON users
    FOR EACH ROW EXECUTE FUNCTION team_changed();

UPDATE users SET email_unverified = true
WHERE email IN (SELECT detail FROM audit_log WHERE event = 'email_changed' AND actor = subject);

-- When the session's user last proved who they are in a way that stands for their password.
ALTER TABLE sessions ADD COLUMN confirmed_at timestamptz;

-- Such a link comes from a command. It signs its user in, and sets no password.
ALTER TABLE password_links ADD COLUMN signs_in boolean NOT NULL DEFAULT false;
