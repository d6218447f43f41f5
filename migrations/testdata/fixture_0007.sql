-- Written by `task fixture`; see docs/faults.md. Its secrets open nothing else.
-- version: 7
-- 0001_accounts.sql: e9614054af8a9f13b862bf38b57bc65af1b94eeabd322bdb00b14bb749d2757a
-- 0002_tasks.sql: 2ad26284f7d644bd1538cb938bbe20858edd4b5303df7a3b1b240610d3e708bc
-- 0003_conversation.sql: 03864c741194097319db80274fe4d2dac70298ad97f1650e2580435c5b52db01
-- 0004_live.sql: f6ec7fdd69403941f07b95eef554c9cecb7372cffde5879841a6fe0f17e7ced3
-- 0005_tokens.sql: 8a9325be87e68eafd857b9019a0b146f51f1270172d53ad05de3bd1f8d7be6bd
-- 0006_import.sql: e0736aa7159530d7a33ea066f1b89c75fbe895826874f344d63061b5ad417a91
-- 0007_receipts.sql: 3b65ea35d8f1449ba3748e3678e98e129e1e0f0dd0364a84d533f62833d0c112
-- action: L5SURAMR24ZJVZL4BDBF2D2SDR
-- cookie: QTJGUlpPVFFCTlFSR001QjRGTTZPRlpLVFQ.jhE8gmxzmXjVb649adWddQ-s1q4jv01hCn1VFkm6DN4
-- feed: todo_feed_XXZ2XFE5WSLCIIAXDN5PC6ILX6
-- password: correct horse battery
-- token: todo_api_H4U5TU57YD5F63FHICQTON43FW

-- What the triggers keep is among the rows, so they must not fire.
SET session_replication_role = replica;
TRUNCATE comments, labels, list_members, lists, notifications, outbox, password_links, receipts, revisions, schedule, sessions, settings, tagged, tallies, task_changes, tasks, team, tokens, upload_chunks, uploads, users;

INSERT INTO comments (id, task_id, author_id, action, body, created_at, edited_at) OVERRIDING SYSTEM VALUE VALUES
('1', '1', '3', 'a request', 'Ready for review, @owner', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00');

INSERT INTO labels (key, name, color) OVERRIDING SYSTEM VALUE VALUES
('finance', 'finance', 'teal'),
('old', 'old', ''),
('à voir', 'à voir', '');

INSERT INTO list_members (list_id, user_id) OVERRIDING SYSTEM VALUE VALUES
('2', '3');

INSERT INTO lists (id, name, creator_id, members_only, archived) OVERRIDING SYSTEM VALUE VALUES
('1', '', NULL, 'false', 'false'),
('2', 'Trésorerie', '2', 'true', 'false');

INSERT INTO notifications (id, user_id, topic, task_id, actor_id, comment_id, at, read) OVERRIDING SYSTEM VALUE VALUES
('1', '3', 'assigned', '1', '2', NULL, '2027-03-10 09:00:00+00', 'false'),
('2', '2', 'mentioned', '1', '3', '1', '2027-03-10 09:00:00+00', 'false');

INSERT INTO outbox (id, kind, user_id, language, created_at, next_attempt_at, attempts, last_error, notification_id) OVERRIDING SYSTEM VALUE VALUES
('1', 'notification', '3', '', '2027-03-10 09:00:00+00', '2027-03-10 09:00:02+00', '1', 'cannot send mail through 127.0.0.1:44619: dial failed: EOF', '1'),
('2', 'notification', '2', '', '2027-03-10 09:00:00+00', '2027-03-10 09:00:02+00', '1', 'cannot send mail through 127.0.0.1:44619: dial failed: EOF', '2'),
('3', 'invitation', '4', 'en', '2027-03-10 09:00:00+00', '2027-03-10 09:00:02+00', '1', 'cannot send mail through 127.0.0.1:44619: dial failed: EOF', NULL);

INSERT INTO password_links (token_hash, user_id, expires_at) OVERRIDING SYSTEM VALUE VALUES
(E'\\x99dedfa9bae9231a11b4175c62c3b904f247012c446c633bed67ac919f69a276', '4', '2027-03-10 10:00:00+00');

INSERT INTO receipts (user_id, key_hash, fingerprint, answer, created_at) OVERRIDING SYSTEM VALUE VALUES
('2', E'\\xfd4f9ff2ed531bce78595928dcc8ec883842f375ab14ff9171d1a1419f60f304', E'\\xadb1255903842fe8ca544ce94a28712cd3deb3aec79eb8632179e17b02daa0ee', E'\\x7b2245546167223a225c2236383134386339366639626333656337356666396534643233643965663630395c22222c224c6f636174696f6e223a222f6170692f76312f7461736b732f35222c22426f6479223a2265794a705a4349364e53776964476c30624755694f694a5459334a706348526c5a434973496d4e76626e526c626e51694f6949694c434a7762474670626949365a6d467363325573496d5276626d55694f6d5a6862484e6c4c434a6b645755694f6d353162477773496e4a6c59335679636d5675593255694f6d353162477773496e4a6c59335679636d56755932566659575a305a584a66593239746347786c64476c76626949365a6d467363325573496e42796157397961585235496a6f69626d39755a534973496d7868596d56736379493657313073496d3933626d5679496a6f69623364755a5849694c434a6863334e705a32356c5a584d694f6c74644c434a7361584e30496a6f784c434a6a6147566a61327870633351694f6c74644c434a6a623231745a57353058324e7664573530496a6f774c434a6a636d56686447566b58324630496a6f694d6a41794e7930774d7930784d4651774f546f774d446f774d466f694c434a31634752686447566b58324630496a6f694d6a41794e7930774d7930784d4651774f546f774d446f774d466f694c434a6b6232356c58324630496a7075645778734c434a6b5a57786c6447566b58324630496a70756457787366516f3d227d', '2027-03-10 09:00:00+00');

INSERT INTO revisions (id, n) OVERRIDING SYSTEM VALUE VALUES
('1', '31');

INSERT INTO schedule (reminded_until) OVERRIDING SYSTEM VALUE VALUES
('2027-03-10 09:00:00+00');

INSERT INTO sessions (id, token_hash, user_id, auth_version, created_at, last_seen_at) OVERRIDING SYSTEM VALUE VALUES
('1', E'\\x8c969ffcca477c37176811e66ce0bff9a181e3fd26aa89b54c0ebfb686f40818', '2', '0', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00');

INSERT INTO settings (name, value) OVERRIDING SYSTEM VALUE VALUES
('installation', '92f06168-bc33-4c5b-b554-d5123e51d46d');

INSERT INTO tagged (tag, done, created_at, id, list_id) OVERRIDING SYSTEM VALUE VALUES
('#finance', 'false', '2027-03-10 09:00:00+00', '1', '2'),
('#old', 'false', '2027-03-10 08:59:59.999999+00', '6', '1'),
('#à voir', 'false', '2027-03-10 09:00:00+00', '1', '2'),
('@2', 'false', '2027-03-10 08:59:59.999999+00', '6', '1'),
('@2', 'false', '2027-03-10 09:00:00+00', '5', '1'),
('@3', 'false', '2027-03-10 09:00:00+00', '1', '2'),
('@3', 'false', '2027-03-10 09:00:00+00', '3', '1'),
('@3', 'true', '2027-03-10 09:00:00+00', '2', '1');

INSERT INTO tallies (id, tag, done, list_id, n) OVERRIDING SYSTEM VALUE VALUES
('1', '#finance', 'false', '2', '1'),
('2', '#à voir', 'false', '2', '1'),
('3', '', 'false', '2', '1'),
('4', '@2', 'false', '2', '0'),
('5', '@3', 'false', '2', '1'),
('6', '', 'false', '1', '3'),
('7', '@3', 'false', '1', '1'),
('8', '@3', 'true', '1', '1'),
('9', '', 'true', '1', '1'),
('10', '@2', 'false', '1', '2'),
('11', '#old', 'false', '1', '1');

INSERT INTO task_changes (id, task_id, actor_id, action, at, created, fields, before, after) OVERRIDING SYSTEM VALUE VALUES
('1', '1', '2', '3LNKGIFMCNXBFLKBIH57KPL56E', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}'),
('2', '1', '2', 'R6HU4T2X3ZJZSKHI76BJHVG4DQ', '2027-03-10 09:00:00+00', 'false', '{assignees}', '{"repeat": {}}', '{"repeat": {}, "assignees": [3]}'),
('3', '1', '2', 'L5SURAMR24ZJVZL4BDBF2D2SDR', '2027-03-10 09:00:00+00', 'false', '{title}', '{"title": "Draft the budget", "repeat": {}}', '{"title": "Settle the budget", "repeat": {}}'),
('4', '2', '3', 'CDTDRE7USMHHB6AOGSM7YT2CMN', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}'),
('5', '2', '3', 'CRN2YEPLRRZR3XVR6IN7S6YE4M', '2027-03-10 09:00:00+00', 'false', '{done}', '{"repeat": {}}', '{"done": true, "repeat": {}, "done_at": "2027-03-10T09:00:00Z"}'),
('6', '4', '2', '27CX2ALVDQFMIVFBOBSBOZZJLE', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}'),
('7', '4', '2', '6TCWQDYYTFL7RRPM44EHGG45C6', '2027-03-10 09:00:00+00', 'false', '{deleted}', '{"repeat": {}}', '{"repeat": {}, "deleted_at": "2027-03-10T09:00:00Z"}'),
('8', '5', '2', 'WIXNN4T4OD6DHP47JGSUBET3UR', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}');

INSERT INTO tasks (id, list_id, owner_id, title, content, plain, due_day, due_at, repeat_rule, repeat_from_done, repeat_anchor, next_id, priority, labels, assignees, checklist, comments, done, done_at, deleted_at, created_at, updated_at, search, uid) OVERRIDING SYSTEM VALUE VALUES
('1', '2', '2', 'Settle the budget', E'**Échéancier** ''quoted'' \\ 🌞
second line', 'false', '2027-04-15', NULL, '', 'false', '', NULL, '3', '{finance,"à voir"}', '{3}', '[{"done": true, "text": "Gather"}, {"done": false, "text": "Add up"}]', '1', 'false', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', E''''''''' ''''''quoted'' ''*'' ''**'' ''*echeancier'' ''\\\\'' ''budget'' ''echeancier*'' ''line'' ''quoted'''''' ''second'' ''settle'' ''the'' ''🌞''', NULL),
('2', '1', '3', 'Water the plants', '', 'false', NULL, '2027-03-12 08:30:00+00', 'FREQ=WEEKLY', 'false', '2027-03-12T08:30:00[UTC]', '3', '0', '{}', '{}', NULL, '0', 'true', '2027-03-10 09:00:00+00', NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '''plants'' ''the'' ''water''', NULL),
('3', '1', '3', 'Water the plants', '', 'false', NULL, '2027-03-19 08:30:00+00', 'FREQ=WEEKLY', 'false', '2027-03-12T08:30:00[UTC]', NULL, '0', '{}', '{}', NULL, '0', 'false', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '''plants'' ''the'' ''water''', NULL),
('4', '1', '2', 'Thrown away', '', 'false', NULL, NULL, '', 'false', '', NULL, '0', '{}', '{}', NULL, '0', 'false', NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '''away'' ''thrown''', NULL),
('5', '1', '2', 'Scripted', '', 'false', NULL, NULL, '', 'false', '', NULL, '0', '{}', '{}', NULL, '0', 'false', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '''scripted''', NULL),
('6', '1', '2', 'Imported', '', 'true', NULL, NULL, '', 'false', '', NULL, '0', '{old}', '{}', NULL, '0', 'false', NULL, NULL, '2027-03-10 08:59:59.999999+00', '2027-03-10 08:59:59.999999+00', '''imported''', 'f71ad5e705dfa52da01b5ec69a21d5a3');

INSERT INTO team (stamp) OVERRIDING SYSTEM VALUE VALUES
('04a479db-121c-4e97-bc88-e157d1125ac1');

INSERT INTO tokens (id, token_hash, user_id, kind, name, read_only, created_at, expires_at, last_used_at) OVERRIDING SYSTEM VALUE VALUES
('1', E'\\xfba100b2e636fbcc161a975860d6260f90953beb963fd1ca97c0cf5e37826050', '2', 'api', 'Script', 'false', '2027-03-10 09:00:00+00', '2027-04-09 09:00:00+00', '2027-03-10 09:00:00+00'),
('2', E'\\xa606d18a8ac2d6f5f8b4fe6c01e6f70049f48caf5e4f6a1632538cf6bb0c6049', '3', 'feed', '', 'true', '2027-03-10 09:00:00+00', NULL, NULL);

INSERT INTO upload_chunks (upload_id, n, data) OVERRIDING SYSTEM VALUE VALUES
('1', '0', E'\\x5469746c652c4c6162656c730a5072657669657765642c6e65770a');

INSERT INTO uploads (id, user_id, name, size, state, settings, progress, report, created_at) OVERRIDING SYSTEM VALUE VALUES
('1', '2', 'tasks.csv', '27', 'previewed', '{"Zone": "", "ListID": 0, "Columns": null, "Private": false, "Encoding": "", "Language": "", "DateOrder": ""}', '0', '{"Added": 1, "Known": 0, "Notes": null, "Format": "spreadsheet", "Header": ["Title", "Labels"], "Columns": ["title", "labels"], "Refusal": null, "Samples": [{"list": 1, "plain": true, "title": "Previewed", "labels": ["new"], "repeat": {}}], "Encoding": "", "NewLists": null, "NoteCount": 0}', '2027-03-10 09:00:00+00');

INSERT INTO users (id, username, email, username_key, email_key, role, password_hash, auth_version, language, zone, theme, no_shortcuts, mail_topics, seen_language, seen_zone, digest_day, reset_requested_at, created_at, updated_at) OVERRIDING SYSTEM VALUE VALUES
('1', 'admin', 'admin@example.org', 'admin', 'admin@example.org', 'ROLE_ADMIN', '$argon2id$v=19$m=8,t=1,p=1$qGb9wqlhd+cUU3eUIxNO1A$Yl9mP5EWFycDiqUEMTUxXzRtRhDSQRIJq29Oq6QM0A4', '0', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00'),
('2', 'owner', 'owner@example.org', 'owner', 'owner@example.org', 'ROLE_USER', '$argon2id$v=19$m=8,t=1,p=1$AdF5igHLd2d1aBa3HK9Adg$isbpyCpNMLK/OJg19NGpwq8ftbHu8D30LWHPeZRenZ8', '0', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00'),
('3', 'member', 'member@example.org', 'member', 'member@example.org', 'ROLE_USER', '$argon2id$v=19$m=8,t=1,p=1$xISK1a4Ayj79VkLH/wpNYQ$76U2dsIMfVRgJ5I+YfIGoiy8yF94zqimoEreyQdY1oI', '0', 'fr', 'Europe/Paris', 'dark', 'true', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00'),
('4', 'invited', 'invited@example.org', 'invited', 'invited@example.org', 'ROLE_USER', '', '0', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00');

SELECT setval('comments_id_seq', 1);
SELECT setval('lists_id_seq', 2);
SELECT setval('notifications_id_seq', 2);
SELECT setval('outbox_id_seq', 3);
SELECT setval('revisions_id_seq', 1);
SELECT setval('sessions_id_seq', 1);
SELECT setval('tallies_id_seq', 11);
SELECT setval('task_changes_id_seq', 8);
SELECT setval('tasks_id_seq', 6);
SELECT setval('tokens_id_seq', 2);
SELECT setval('uploads_id_seq', 1);
SELECT setval('users_id_seq', 4);
RESET session_replication_role;
