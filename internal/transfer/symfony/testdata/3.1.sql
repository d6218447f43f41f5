-- The schema of the Symfony 3.1 application. The test sets the passwords.
CREATE TABLE user (
    id       int NOT NULL AUTO_INCREMENT PRIMARY KEY,
    username varchar(25) NOT NULL UNIQUE,
    password varchar(64) NOT NULL,
    email    varchar(60) NOT NULL UNIQUE
) ENGINE = InnoDB CHARSET = utf8 COLLATE = utf8_unicode_ci;

CREATE TABLE task (
    id         int NOT NULL AUTO_INCREMENT PRIMARY KEY,
    created_at datetime NOT NULL,
    title      varchar(255) NOT NULL,
    content    longtext NOT NULL,
    is_done    tinyint(1) NOT NULL
) ENGINE = InnoDB CHARSET = utf8 COLLATE = utf8_unicode_ci;

INSERT INTO user VALUES (3, 'member', '', 'member@example.org');
INSERT INTO task VALUES (5, '2016-07-01 09:00:00', 'Déjà là', 'Texte', 0), (6, '2016-07-02 09:00:00', 'Finie', 'Texte', 1);
