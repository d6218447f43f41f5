-- Added to 6.1.sql: what a database can hold after years of laxer rules.
SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO', foreign_key_checks = 0;
ALTER TABLE user MODIFY username varchar(180) COLLATE utf8mb4_bin, MODIFY email varchar(180) COLLATE utf8mb4_bin,
    MODIFY roles longtext, ADD phone varchar(20);
ALTER TABLE task MODIFY title blob, MODIFY content longtext;
CREATE TABLE reset_password_request (id int PRIMARY KEY);
SET @hash = (SELECT password FROM user WHERE id = 1), @at = '2022-01-01 00:00:00';

INSERT INTO user VALUES
    (0, 'zero', @hash, 'zero@example.org', '[]', @at, @at, NULL),
    (20, 'ADMIN', @hash, 'ADMIN@example.org', '[]', @at, @at, NULL),
    (21, 'admin-20', 'in clear', 'no address', '{"1": "ROLE_ADMIN", "2": "ROLE_EDITOR"}', @at, @at, NULL),
    (22, REPEAT('n', 30), @hash, 'long@example.org', 'a:0:{', '0000-00-00 00:00:00', @at, NULL);

INSERT INTO task VALUES
    (0, @at, 'Zero', '', 0, 0, @at, NULL),
    (60, @at, ' ', NULL, 0, NULL, @at, NULL),
    (61, @at, x'61FF62', 'a\0b', 0, NULL, @at, NULL),
    (62, @at, REPEAT('t', 256), REPEAT('é', 100001), 0, NULL, @at, NULL),
    (63, @at, 'Orphan', REPEAT('é', 100000), 0, 99, @at, @at),
    (64, '0000-00-00 00:00:00', 'Undated', '', 2, NULL, '2022-03-27 02:30:00', '2022-02-00 00:00:00');
