-- The schema of the Symfony 6.1 application. The test sets the passwords.
CREATE TABLE user (
    id         int NOT NULL AUTO_INCREMENT PRIMARY KEY,
    username   varchar(25) NOT NULL UNIQUE,
    password   varchar(255) NOT NULL,
    email      varchar(60) NOT NULL UNIQUE,
    roles      json NOT NULL,
    created_at datetime NOT NULL,
    updated_at datetime NOT NULL
) ENGINE = InnoDB AUTO_INCREMENT = 12 CHARSET = utf8mb4 COLLATE = utf8mb4_unicode_ci;

CREATE TABLE task (
    id         int NOT NULL AUTO_INCREMENT PRIMARY KEY,
    created_at datetime NOT NULL,
    title      varchar(255) NOT NULL,
    content    longtext NOT NULL,
    is_done    tinyint(1) NOT NULL,
    owner_id   int,
    updated_at datetime NOT NULL,
    done_at    datetime,
    FOREIGN KEY (owner_id) REFERENCES user (id) ON DELETE SET NULL
) ENGINE = InnoDB AUTO_INCREMENT = 50 CHARSET = utf8mb4 COLLATE = utf8mb4_unicode_ci;

CREATE TABLE doctrine_migration_versions (version varchar(191) PRIMARY KEY);

INSERT INTO user VALUES
    (1, 'admin', '', 'admin@example.org', '["ROLE_ADMIN"]', '2022-01-03 09:00:00', '2022-01-04 09:00:00'),
    (2, 'member', '', 'member@example.org', '[]', '2022-06-01 10:00:00', '2022-06-01 10:00:00'),
    (7, 'Équipe Achats', '', 'Achats@Example.org', '["ROLE_USER"]', '2022-07-01 14:00:00', '2022-09-01 10:00:00');

INSERT INTO task VALUES
    (1, '2022-01-10 08:30:00', 'Sans propriétaire', 'Écrite avant les comptes.', 0, NULL, '2022-06-07 15:30:00', NULL),
    (2, '2022-07-14 12:00:00', 'Signer l''accord 🖊', 'Un\r\nDeux <b>tel quel</b>', 1, 2, '2022-07-15 09:00:00', '2022-07-15 08:00:00'),
    (40, '2022-10-30 02:30:00', 'Vider D:\\temp ? 50 %', 'un_nom_long et 2*3*4', 0, 7, '2022-11-01 10:00:00', NULL),
    (41, '2022-11-02 17:00:00', 'Faite, mais quand', '', 1, 1, '2022-11-03 08:00:00', NULL);
