-- Written by `task fixture`; see docs/changing/faults-and-fixtures.md. Its secrets open nothing else.
-- version: 30
-- 0001_accounts.sql: e9614054af8a9f13b862bf38b57bc65af1b94eeabd322bdb00b14bb749d2757a
-- 0002_tasks.sql: 56218e400f884bcdc2639e301499baf34fc1b9f0d8ae7beef25ebd2669a5c64c
-- 0003_conversation.sql: 03864c741194097319db80274fe4d2dac70298ad97f1650e2580435c5b52db01
-- 0004_live.sql: 328eb5bf2c80fd10d1cb1bd62f463382ae9db0f7819ec444d07c83a2d2b45ce8
-- 0005_tokens.sql: 8a9325be87e68eafd857b9019a0b146f51f1270172d53ad05de3bd1f8d7be6bd
-- 0006_import.sql: e0736aa7159530d7a33ea066f1b89c75fbe895826874f344d63061b5ad417a91
-- 0007_receipts.sql: 3b65ea35d8f1449ba3748e3678e98e129e1e0f0dd0364a84d533f62833d0c112
-- 0008_login_slots.sql: adc03bbab3a56a28cfb939a48676f1944afe40a947b90c5611af83832d0688c1
-- 0009_security.sql: 48c9233faa50019beb44899f0262c2df47be39051a125ca6a77435bd16dd4b2f
-- 0010_slots.sql: 719e90589a3b406713bc2faa86922ce56530a9fd861dc52062085b2dd492c05d
-- 0011_actions_once.sql: 96d5d1aa3f333dcc9f83d8a78d48ea52cee41fd693817682eeb03793c15f86b8
-- 0012_sign_outs.sql: 7ca5ccfc41a4f467d04235f4dbcdad219507f3e49baaa9387a05b66379e017e7
-- 0013_comments.sql: 3469acb28af7cc75694d1509aaccc1441df6b86c7a8a6dcf656967a713b9826c
-- 0014_label_spellings.sql: f8f2f023539efbe674b4e5aa1d3ed1555d61b842bc5bde0690fa5dbbec9a0b9a
-- 0015_search_forms.sql: b8c8e0378c6429d3f4f58ba87ff51a3df63fc21fedfaa06d6901362a116dfc41
-- 0016_given_up_mail.sql: 33a8bb7338f9aec3f94eaabcfdff8f8f215cd40802e173f822c1ac6701c43e1f
-- 0017_search_path.sql: 48bfa6f8b70120e2e1a194018e0f38f28a2eceec660e0c952b3b37f87545590a
-- 0018_one_count.sql: da4a84cd98fce6a5a38c6d8db6349f973cc3e1906a7455a22c452c612515d77d
-- 0019_events.sql: 6051be954621d49bf240086b7cfd49a0cd8337836c8258d68f59cde33a323410
-- 0020_partial_user_keys.sql: 0de0016157df166d87f16706099ffffb950f7dbc5ad4d977be1ad34e67263c51
-- 0021_login_shards.sql: b472ec25cd684546e4e87c13b0286c77d0dd9924f89175dfc12427236dc78aab
-- 0022_teamwork.sql: d3c21418253ac9a2d5ae55a45e928bd0dd1b0cb84347cd20ee56efa343cbf5cf
-- 0023_wider_search.sql: 13330dbcc1a9ada41bf65cae990cb23322ee34431ea68d945884da40693f678d
-- 0024_order.sql: ef2bb77c2454cd9ea47c5ec4f0d935071773c04979e1b980835b0c6322645727
-- 0025_attachments.sql: 79fb29f47d6009f5832d29db000e389aec4705f5bf331eb91d14cf496a3e4a36
-- 0026_imports.sql: a346cb1cb06fa637b6966c6b4d52210196f59d6083d0e307e4a8098842c21842
-- 0027_push.sql: e75d29fefbe58d950aa71df95b7e41821e687cc058bf2cf1af3462140fba1880
-- 0028_caldav.sql: 9f5ef82fcf2b3eb0dbfa79d217d86add3e2838d84f0715eecf6342fbd69bda30
-- 0029_identities.sql: d08601d2761d74c281be68cddfc5df9c14f6582a51ddba4d10eab3b7a5078a16
-- 0030_webhooks.sql: aee618516b4e1d3b31eb5cd9a2d1ca4389506139d5a7ced1ca654053bf621f70
-- action: TAMK7F7LQKKKHEFA3PX54TNQSN
-- authenticator: DTQTK3VON6TH6CCSO3GQLC7C44QV5FOO
-- cookie: RkRIRE5ONEJPWktPUFVMTUdLSzI0Q01YS08.BueGL_vWvE-zleSNs80NMNSaGkKz2SaDaXW6razzvaU
-- feed: todo_feed_5RBSENZ3AC3ALJPLE4CPUB2X5I
-- password: correct horse battery
-- push_key: BIqBcdS4PQEOlWfgoe7H4u5s6cD9aOxxWUZ8q7tVIUDtkOtNdYqaKUVSEg1fTkgtuG-_vNGS9Zi7uESOcQnLvh4
-- recovery: 3J56-6MRX-GA5N-GPJS-75DN-SVI6
-- token: todo_api_LXZONTIRVETCER5N4BP7V4M4HD

-- What the triggers keep is among the rows, so they must not fire.
SET session_replication_role = replica;
TRUNCATE attachments, audit_log, authenticators, caldav_lists, caldav_names, caldav_sent, caldav_tasks, comments, devices, events, file_chunks, files, folds, follows, imports, labels, list_members, list_positions, lists, login_shards, notifications, outbox, passkeys, password_links, receipts, recovery_codes, revisions, saved_views, schedule, sections, sessions, settings, sign_outs, spent_tickets, tagged, tallies, task_changes, tasks, team, tokens, upload_chunks, uploads, users, webhook_deliveries, webhooks, wrong_codes;

INSERT INTO attachments (id, task_id, file_id, author_id, name, copied, created_at, deleted_at) OVERRIDING SYSTEM VALUE VALUES
('1', '1', '1', '3', 'Budget é.txt', 'false', '2027-03-10 09:00:00+00', NULL),
('2', '1', '2', '3', 'chart.png', 'false', '2027-03-10 09:00:00+00', NULL);

INSERT INTO audit_log (id, at, event, actor, subject, was, detail, via, address, words, fold, times) OVERRIDING SYSTEM VALUE VALUES
('1', '2027-03-10 09:00:00+00', 'user_created', '', 'admin', '', 'ROLE_ADMIN', 'command', '', '
admin

role_admin
', NULL, '1'),
('2', '2027-03-10 09:00:00+00', 'user_created', '', 'owner', '', 'ROLE_USER', 'command', '', '
owner

role_user
', NULL, '1'),
('3', '2027-03-10 09:00:00+00', 'user_created', '', 'member', '', 'ROLE_USER', 'command', '', '
member

role_user
', NULL, '1'),
('4', '2027-03-10 09:00:00+00', 'signed_in', 'member', 'member', '', '', 'web', '127.0.0.1', 'member
member


127.0.0.1', NULL, '1'),
('5', '2027-03-10 09:00:00+00', 'signed_out', 'member', 'member', '', '', 'web', '127.0.0.1', 'member
member


127.0.0.1', NULL, '1'),
('6', '2027-03-10 09:00:00+00', 'signed_in', 'owner', 'owner', '', '', 'web', '127.0.0.1', 'owner
owner


127.0.0.1', NULL, '1'),
('7', '2027-03-10 09:00:00+00', 'token_created', '', 'owner', '', 'Script', 'command', '', '
owner

script
', NULL, '1'),
('8', '2027-03-10 09:00:00+00', 'feed_created', '', 'member', '', '', 'command', '', '
member


', NULL, '1'),
('9', '2027-03-10 09:00:00+00', 'user_created', '', 'secured', '', 'ROLE_USER', 'command', '', '
secured

role_user
', NULL, '1'),
('10', '2027-03-10 09:00:00+00', 'signed_in', 'secured', 'secured', '', '', 'web', '127.0.0.1', 'secured
secured


127.0.0.1', NULL, '1'),
('11', '2027-03-10 09:00:00+00', 'authenticator_added', 'secured', 'secured', '', '', 'web', '127.0.0.1', 'secured
secured


127.0.0.1', NULL, '1'),
('12', '2027-03-10 09:00:00+00', 'signed_in_by_recovery', 'secured', 'secured', '', '', 'web', '127.0.0.1', 'secured
secured


127.0.0.1', NULL, '1'),
('13', '2027-03-10 09:00:00+00', 'code_failed', '', 'secured', '', '', 'web', '127.0.0.1', '
secured


127.0.0.1', '1804669200 code_failed 127.0.0.1 secured', '1'),
('14', '2027-03-10 09:00:00+00', 'user_created', '', 'invited', '', 'ROLE_USER', 'command', '', '
invited

role_user
', NULL, '1'),
('15', '2027-03-10 09:00:00+00', 'token_created', '', 'admin', '', 'Device', 'command', '', '
admin

device
', NULL, '1'),
('16', '2027-03-10 09:00:00+00', 'user_created', '', 'linked', '', 'ROLE_USER', 'command', '', '
linked

role_user
', NULL, '1'),
('17', '2027-03-10 09:00:00+00', 'user_linked', '', 'linked', '', 'https://id.example.org', 'command', '', '
linked

https://id.example.org
', NULL, '1');

INSERT INTO authenticators (user_id, sealed_key, last_step, created_at) OVERRIDING SYSTEM VALUE VALUES
('4', 'dzLhzUqf_yjU1ksTRUB7m49THSH_8Z-HTfgxzsImQixM00rTxh0bwJQz7HMlIwTr4WRzrGx9i76vNdzL', '60155640', '2027-03-10 09:00:00+00');

INSERT INTO caldav_lists (user_id, list_id, name, properties) OVERRIDING SYSTEM VALUE VALUES
('1', '3', 'on-the-phone', '{}');

INSERT INTO caldav_names (list_id, name, task_id, state, gone_at) OVERRIDING SYSTEM VALUE VALUES
('3', 'a.ics', '8', 'present', NULL);

INSERT INTO caldav_sent (task_id, token_id, base, sent, deleted) OVERRIDING SYSTEM VALUE VALUES
('8', '3', '33niihzj4ux45', '46Tuval0.DjvJLbNO.G1-2z4lC.WnCNaPip.YF2KjL5V.lNry-2Xa.nCA7UYhY.rUSdnhPT.s3Jw3_or.sgor4_qx.tfdw2TuK', 'false');

INSERT INTO caldav_tasks (task_id, uid, parent_uid, kept) OVERRIDING SYSTEM VALUE VALUES
('8', 'a@phone', NULL, 'BEGIN:VCALENDAR
BEGIN:VTODO
LOCATION:Hall
UID:a@phone
END:VTODO
END:VCALENDAR
');

INSERT INTO comments (id, task_id, author_id, action, body, created_at, edited_at, mentions, search) OVERRIDING SYSTEM VALUE VALUES
('1', '1', '3', 'a request', 'Ready for review, @owner', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '{"owner": 2}', ''','' ''@owner'' ''for'' ''owner'' ''ready'' ''review,''');

INSERT INTO devices (id, user_id, session_id, endpoint, public_key, auth_secret, topics, created_at, failure, paused_until) OVERRIDING SYSTEM VALUE VALUES
('1', '2', '2', 'https://127.0.0.1:39833/push/CIHFFZBFTJWN7RWL4BWW4L63LM', 'BP94x9vsMDP1v1yiSZ3QbJq19htOODr9B0Njw6W6LxP-DqjsNFkkEhWPaAe2Y2R5Dux9yoIgNA_eX1ErAY9vErg', 'fYZEzxCOZr6kKJ-qjgB7yQ', '{assigned,mentioned,commented,due}', '2027-03-10 09:00:00+00', '', NULL);

INSERT INTO events (revision_id, list_id, id, kind, task_id, comment_id, changed, done, trashed) OVERRIDING SYSTEM VALUE VALUES
('6', '2', '1', 'created', '1', NULL, NULL, 'false', 'false'),
('7', '2', '2', 'changed', '1', NULL, NULL, 'false', 'false'),
('8', '2', '3', 'changed', '1', NULL, NULL, 'false', 'false'),
('10', '1', '4', 'created', '2', NULL, NULL, 'false', 'false'),
('11', '1', '5', 'created', '3', NULL, NULL, 'false', 'false'),
('11', '1', '6', 'changed', '2', NULL, NULL, 'true', 'false'),
('12', '1', '7', 'created', '4', NULL, NULL, 'false', 'false'),
('13', '1', '8', 'trashed', '4', NULL, NULL, 'false', 'true'),
('14', '2', '9', 'comment_added', '1', '1', NULL, NULL, NULL),
('14', '2', '10', 'changed', '1', NULL, NULL, 'false', 'false'),
('15', '2', '11', 'comment_changed', '1', '1', '{body}', NULL, NULL),
('27', '1', '12', 'created', '5', NULL, NULL, 'false', 'false'),
('28', '1', '13', 'created', '6', NULL, NULL, 'false', 'false'),
('34', '2', '14', 'created', '7', NULL, NULL, 'false', 'false'),
('35', '2', '15', 'changed', '1', NULL, NULL, 'false', 'false'),
('35', '2', '16', 'changed', '7', NULL, NULL, 'false', 'false'),
('38', '2', '17', 'changed', '1', NULL, NULL, 'false', 'false'),
('38', '2', '18', 'changed', '1', NULL, NULL, 'false', 'false'),
('42', '3', '19', 'created', '8', NULL, NULL, 'false', 'false'),
('42', '3', '20', 'changed', '8', NULL, NULL, NULL, NULL),
('42', '3', '21', 'changed', '8', NULL, NULL, NULL, NULL),
('42', '3', '22', 'changed', '8', NULL, NULL, NULL, NULL);

INSERT INTO file_chunks (file_id, n, data) OVERRIDING SYSTEM VALUE VALUES
('1', '0', E'\\x00ff2066696775726573'),
('2', '0', E'\\x89504e470d0a1a0a0000000d4948445200000004000000030800000000919ff11a0000001349444154789c6262606060401080000000ffff004b00070a4aeb250000000049454e44ae426082');

INSERT INTO files (id, size, sha256, media_type, width, height, small, large) OVERRIDING SYSTEM VALUE VALUES
('1', '10', '6527648f97e921cf5bf2aa560f7e66a9ea66dbbe9f3367fbf542288e1490e756', 'application/octet-stream', '0', '0', NULL, NULL),
('2', '76', 'cd604617abe2149cc402e3de8f01635a220e05f982d791cef0c8bac342a23063', 'image/png', '4', '3', E'\\x89504e470d0a1a0a0000000d49484452000000040000000308020000003b9639910000001249444154789c62624002b83980000000ffff00c30007ba0444e90000000049454e44ae426082', E'\\x89504e470d0a1a0a0000000d49484452000000040000000308020000003b9639910000001249444154789c62624002b83980000000ffff00c30007ba0444e90000000049454e44ae426082');

INSERT INTO folds (task_id, user_id) OVERRIDING SYSTEM VALUE VALUES
('1', '2');

INSERT INTO follows (task_id, user_id, muted) OVERRIDING SYSTEM VALUE VALUES
('1', '1', 'false');

INSERT INTO imports (id, user_id, name, created_at, added, undone, task_ids, list_ids, section_ids, last_comment, last_attachment) OVERRIDING SYSTEM VALUE VALUES
('1', '2', 'tasks.csv', '2027-03-10 09:00:00+00', '1', 'false', '{6}', '{}', '{}', '1', '0');

INSERT INTO labels (key, name, color) OVERRIDING SYSTEM VALUE VALUES
('finance', 'finance', 'teal'),
('old', 'old', 'orange'),
('à voir', 'à voir', 'grey');

INSERT INTO list_members (list_id, user_id) OVERRIDING SYSTEM VALUE VALUES
('2', '3');

INSERT INTO list_positions (list_id, latest, number, at) OVERRIDING SYSTEM VALUE VALUES
('3', 'false', '43', '2026-12-21 11:20:00.973355+00'),
('3', 'true', '43', '2026-12-21 11:20:00.973355+00');

INSERT INTO lists (id, name, creator_id, members_only, archived, color, deleted) OVERRIDING SYSTEM VALUE VALUES
('1', '', NULL, 'false', 'false', '', 'false'),
('2', 'Trésorerie', '2', 'true', 'false', '', 'false'),
('3', 'on-the-phone', '1', 'true', 'false', '', 'false');

INSERT INTO login_shards (shard, state) OVERRIDING SYSTEM VALUE VALUES
('0', '{}'),
('1', '{}'),
('2', '{}'),
('3', '{}'),
('4', '{}'),
('5', '{}'),
('6', '{}'),
('7', '{}'),
('8', '{}'),
('9', '{}'),
('10', '{}'),
('11', '{}'),
('12', '{}'),
('13', '{}'),
('14', '{}'),
('15', '{}'),
('16', '{}'),
('17', '{}'),
('18', '{}'),
('19', '{}'),
('20', '{}'),
('21', '{}'),
('22', '{}'),
('23', '{}'),
('24', '{}'),
('25', '{}'),
('26', '{}'),
('27', '{}'),
('28', '{}'),
('29', '{}'),
('30', '{}'),
('31', '{}'),
('32', '{}'),
('33', '{}'),
('34', '{}'),
('35', '{}'),
('36', '{}'),
('37', '{}'),
('38', '{}'),
('39', '{}'),
('40', '{}'),
('41', '{}'),
('42', '{}'),
('43', '{}'),
('44', '{}'),
('45', '{}'),
('46', '{}'),
('47', '{}'),
('48', '{}'),
('49', '{}'),
('50', '{}'),
('51', '{}'),
('52', '{}'),
('53', '{}'),
('54', '{}'),
('55', '{}'),
('56', '{}'),
('57', '{}'),
('58', '{}'),
('59', '{}'),
('60', '{}'),
('61', '{}'),
('62', '{}'),
('63', '{}'),
('64', '{}'),
('65', '{}'),
('66', '{}'),
('67', '{}'),
('68', '{}'),
('69', '{}'),
('70', '{}'),
('71', '{}'),
('72', '{}'),
('73', '{}'),
('74', '{}'),
('75', '{}'),
('76', '{}'),
('77', '{}'),
('78', '{}'),
('79', '{}'),
('80', '{}'),
('81', '{}'),
('82', '{}'),
('83', '{}'),
('84', '{}'),
('85', '{}'),
('86', '{}'),
('87', '{}'),
('88', '{}'),
('89', '{}'),
('90', '{}'),
('91', '{}'),
('92', '{}'),
('93', '{}'),
('94', '{}'),
('95', '{}'),
('96', '{}'),
('97', '{}'),
('98', '{}'),
('99', '{}'),
('100', '{}'),
('101', '{}'),
('102', '{}'),
('103', '{}'),
('104', '{}'),
('105', '{}'),
('106', '{}'),
('107', '{}'),
('108', '{}'),
('109', '{}'),
('110', '{}'),
('111', '{}'),
('112', '{}'),
('113', '{}'),
('114', '{}'),
('115', '{}'),
('116', '{}'),
('117', '{}'),
('118', '{}'),
('119', '{}'),
('120', '{}'),
('121', '{}'),
('122', '{}'),
('123', '{}'),
('124', '{}'),
('125', '{}'),
('126', '{}'),
('127', '{}'),
('128', '{}'),
('129', '{}'),
('130', '{}'),
('131', '{}'),
('132', '{}'),
('133', '{}'),
('134', '{}'),
('135', '{}'),
('136', '{}'),
('137', '{}'),
('138', '{}'),
('139', '{}'),
('140', '{}'),
('141', '{}'),
('142', '{}'),
('143', '{}'),
('144', '{}'),
('145', '{}'),
('146', '{}'),
('147', '{}'),
('148', '{}'),
('149', '{}'),
('150', '{}'),
('151', '{}'),
('152', '{}'),
('153', '{}'),
('154', '{}'),
('155', '{}'),
('156', '{}'),
('157', '{}'),
('158', '{}'),
('159', '{}'),
('160', '{}'),
('161', '{}'),
('162', '{}'),
('163', '{}'),
('164', '{}'),
('165', '{}'),
('166', '{}'),
('167', '{}'),
('168', '{}'),
('169', '{}'),
('170', '{}'),
('171', '{}'),
('172', '{}'),
('173', '{}'),
('174', '{}'),
('175', '{}'),
('176', '{}'),
('177', '{}'),
('178', '{}'),
('179', '{}'),
('180', '{"windows":[{"key":"127.0.0.1","start":"2027-03-10T09:00:00Z","failures":1,"limit":25},{"key":"127.0.0.1 a5bb1667","start":"2027-03-10T09:00:00Z","failures":1,"limit":5}]}'),
('181', '{}'),
('182', '{}'),
('183', '{}'),
('184', '{}'),
('185', '{}'),
('186', '{}'),
('187', '{}'),
('188', '{}'),
('189', '{}'),
('190', '{}'),
('191', '{}'),
('192', '{}'),
('193', '{}'),
('194', '{}'),
('195', '{}'),
('196', '{}'),
('197', '{}'),
('198', '{}'),
('199', '{}'),
('200', '{}'),
('201', '{}'),
('202', '{}'),
('203', '{}'),
('204', '{}'),
('205', '{}'),
('206', '{}'),
('207', '{}'),
('208', '{}'),
('209', '{}'),
('210', '{}'),
('211', '{}'),
('212', '{}'),
('213', '{}'),
('214', '{}'),
('215', '{}'),
('216', '{}'),
('217', '{}'),
('218', '{}'),
('219', '{}'),
('220', '{}'),
('221', '{}'),
('222', '{}'),
('223', '{}'),
('224', '{}'),
('225', '{}'),
('226', '{}'),
('227', '{}'),
('228', '{}'),
('229', '{}'),
('230', '{}'),
('231', '{}'),
('232', '{}'),
('233', '{}'),
('234', '{}'),
('235', '{}'),
('236', '{}'),
('237', '{}'),
('238', '{}'),
('239', '{}'),
('240', '{}'),
('241', '{}'),
('242', '{}'),
('243', '{}'),
('244', '{}'),
('245', '{}'),
('246', '{}'),
('247', '{}'),
('248', '{}'),
('249', '{}'),
('250', '{}'),
('251', '{}'),
('252', '{}'),
('253', '{}'),
('254', '{}'),
('255', '{}');

INSERT INTO notifications (id, user_id, topic, task_id, actor_id, comment_id, at, read) OVERRIDING SYSTEM VALUE VALUES
('1', '3', 'assigned', '1', '2', NULL, '2027-03-10 09:00:00+00', 'false'),
('2', '2', 'mentioned', '1', '3', '1', '2027-03-10 09:00:00+00', 'false');

INSERT INTO outbox (id, kind, user_id, language, created_at, next_attempt_at, attempts, last_error, notification_id, event, address, given_up, device_id) OVERRIDING SYSTEM VALUE VALUES
('1', 'notification', '3', '', '2027-03-10 09:00:00+00', '2027-03-10 09:00:02+00', '1', 'cannot send mail through 127.0.0.1:38181: EOF', '1', '', '', '', NULL),
('2', 'notification', '2', '', '2027-03-10 09:00:00+00', '2027-03-10 09:00:02+00', '1', 'cannot send mail through 127.0.0.1:38181: EOF', '2', '', '', '', NULL),
('3', 'notice', '4', '', '2027-03-10 09:00:00+00', '2027-03-10 09:00:02+00', '1', 'cannot send mail through 127.0.0.1:38181: EOF', NULL, 'authenticator_added', 'secured@example.org', '', NULL),
('4', 'invitation', '5', 'en', '2027-03-10 09:00:00+00', '2027-03-10 09:00:02+00', '1', 'cannot send mail through 127.0.0.1:38181: EOF', NULL, '', '', '', NULL),
('5', 'notice', '6', '', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '0', '', NULL, 'user_linked', 'linked@example.org', '', NULL);

INSERT INTO passkeys (id, user_id, name, credential_id, user_handle, credential, created_at, last_used_at) OVERRIDING SYSTEM VALUE VALUES
('1', '4', 'Laptop', E'\\x6964', E'\\x68616e646c65', '{}', '2027-03-10 09:00:00+00', NULL);

INSERT INTO password_links (token_hash, user_id, expires_at, signs_in) OVERRIDING SYSTEM VALUE VALUES
(E'\\xc4477b8ed395eb9eecc23eb1f0572cad58c320a405f820e1fdf575b83323257c', '5', '2027-03-17 09:00:00+00', 'false');

INSERT INTO receipts (user_id, key_hash, fingerprint, answer, created_at) OVERRIDING SYSTEM VALUE VALUES
('2', E'\\xfd4f9ff2ed531bce78595928dcc8ec883842f375ab14ff9171d1a1419f60f304', E'\\xadb1255903842fe8ca544ce94a28712cd3deb3aec79eb8632179e17b02daa0ee', E'\\x7b2245546167223a225c2234393831303831613334623930613434323735376336386634376330393364365c22222c224c6f636174696f6e223a222f6170692f76312f7461736b732f35222c22426f6479223a2265794a705a4349364e53776964476c30624755694f694a5459334a706348526c5a434973496d4e76626e526c626e51694f6949694c434a7762474670626949365a6d467363325573496d5276626d55694f6d5a6862484e6c4c434a6b645755694f6d353162477773496e4e3059584a30496a7075645778734c434a795a574e31636e4a6c626d4e6c496a7075645778734c434a795a574e31636e4a6c626d4e6c5832466d6447567958324e76625842735a585270623234694f6d5a6862484e6c4c434a795a573170626d526c636c3974615735316447567a496a7075645778734c434a77636d6c76636d6c3065534936496d3576626d55694c434a7359574a6c62484d694f6c74644c434a766432356c63694936496d3933626d56794969776959584e7a615764755a57567a496a70625853776962476c7a644349364d5377696332566a64476c7662694936626e567362437769634746795a573530496a7075645778734c434a6a6147566a61327870633351694f6c74644c434a6a623231745a57353058324e7664573530496a6f774c434a6864485268593268745a57353058324e7664573530496a6f774c434a6a636d56686447566b58324630496a6f694d6a41794e7930774d7930784d4651774f546f774d446f774d466f694c434a31634752686447566b58324630496a6f694d6a41794e7930774d7930784d4651774f546f774d446f774d466f694c434a6b6232356c58324630496a7075645778734c434a6b5a57786c6447566b58324630496a70756457787366516f3d227d', '2027-03-10 09:00:00+00');

INSERT INTO recovery_codes (user_id, code_hash) OVERRIDING SYSTEM VALUE VALUES
('4', E'\\x1a7b8812fb751b108e031fd57294ec5a7d402793708baead2b3727223447fe0f'),
('4', E'\\x71f5fbed84a1b891cf3c82cac9f62b9499ab32465043ccb845f65c72e0a6709c'),
('4', E'\\x77580a52f8c3d7421f8560b97f44d0b3446d28f2e0c07676a13b3f63cdbd284b'),
('4', E'\\xaa88833b7bcb0d176af2005b9929222cd151d9fb1d58caedc8aae2f2ae731bf4'),
('4', E'\\xcb17cedbf2f0914b8fff5663b7549f64f4d1892e96d187ebca7a6c39ce21609e'),
('4', E'\\xd04b5b16dd76deca1d000ede9cdc8d60766bf8bfb2c1718baa9c7b13ce6e26a3'),
('4', E'\\xd576d70e9fac47680f3bba28b91eb32a074ab3823c19e5c2121c20c9badee408'),
('4', E'\\xd6ee9d21858ba3dd9ddf93a00254c51cb2c8635785228d0a75c5e1ec8600b606'),
('4', E'\\xd85e73ab95cabfd08e9942672e5e65be8faef2ba2df36008d362613e4fd0286b');

INSERT INTO revisions (id, number, at, actor_id, cause) OVERRIDING SYSTEM VALUE VALUES
('1', '2', '2026-12-21 11:20:00.152374+00', NULL, NULL),
('2', '3', '2026-12-21 11:20:00.601923+00', NULL, NULL),
('3', '4', '2026-12-21 11:20:00.615932+00', NULL, NULL),
('4', '5', '2026-12-21 11:20:00.620476+00', NULL, NULL),
('5', '6', '2026-12-21 11:20:00.631654+00', NULL, NULL),
('6', '7', '2026-12-21 11:20:00.652358+00', '2', NULL),
('7', '8', '2026-12-21 11:20:00.667392+00', '2', NULL),
('8', '9', '2026-12-21 11:20:00.671537+00', '2', NULL),
('9', '10', '2026-12-21 11:20:00.67343+00', NULL, NULL),
('10', '11', '2026-12-21 11:20:00.678046+00', '3', NULL),
('11', '12', '2026-12-21 11:20:00.683648+00', '3', NULL),
('12', '13', '2026-12-21 11:20:00.68573+00', '2', NULL),
('13', '14', '2026-12-21 11:20:00.689452+00', '2', NULL),
('14', '15', '2026-12-21 11:20:00.697123+00', '3', NULL),
('15', '16', '2026-12-21 11:20:00.699599+00', '3', NULL),
('16', '17', '2026-12-21 11:20:00.70175+00', '1', NULL),
('17', '18', '2026-12-21 11:20:00.703425+00', NULL, NULL),
('18', '19', '2026-12-21 11:20:00.773218+00', NULL, NULL),
('19', '20', '2026-12-21 11:20:00.775485+00', NULL, NULL),
('20', '21', '2026-12-21 11:20:00.776385+00', NULL, NULL),
('21', '22', '2026-12-21 11:20:00.780144+00', NULL, NULL),
('22', '23', '2026-12-21 11:20:00.810152+00', NULL, NULL),
('23', '24', '2026-12-21 11:20:00.821132+00', NULL, NULL),
('24', '25', '2026-12-21 11:20:00.829211+00', NULL, NULL),
('25', '26', '2026-12-21 11:20:00.836086+00', NULL, NULL),
('26', '27', '2026-12-21 11:20:00.860652+00', NULL, NULL),
('27', '28', '2026-12-21 11:20:00.866951+00', '2', NULL),
('28', '29', '2026-12-21 11:20:00.875088+00', '2', 'import'),
('29', '30', '2026-12-21 11:20:00.878534+00', NULL, NULL),
('30', '31', '2026-12-21 11:20:00.884695+00', NULL, NULL),
('31', '32', '2026-12-21 11:20:00.887503+00', NULL, NULL),
('32', '33', '2026-12-21 11:20:00.894233+00', NULL, NULL),
('33', '34', '2026-12-21 11:20:00.899459+00', NULL, NULL),
('34', '35', '2026-12-21 11:20:00.918409+00', '2', NULL),
('35', '36', '2026-12-21 11:20:00.929096+00', '2', NULL),
('36', '37', '2026-12-21 11:20:00.932183+00', '2', NULL),
('37', '38', '2026-12-21 11:20:00.934101+00', NULL, NULL),
('38', '39', '2026-12-21 11:20:00.945101+00', '3', NULL),
('39', '40', '2026-12-21 11:20:00.947741+00', NULL, NULL),
('40', '41', '2026-12-21 11:20:00.950601+00', NULL, NULL),
('41', '42', '2026-12-21 11:20:00.955382+00', NULL, NULL),
('42', '43', '2026-12-21 11:20:00.973355+00', '1', NULL),
('43', '44', '2026-12-21 11:20:00.988119+00', NULL, NULL),
('44', '45', '2026-12-21 11:20:00.996245+00', NULL, NULL),
('45', '46', '2026-12-21 11:20:01.000591+00', NULL, NULL);

INSERT INTO saved_views (id, user_id, name, address, pinned) OVERRIDING SYSTEM VALUE VALUES
('1', '2', 'Finance', '/tasks?label=finance&layout=month', 'true');

INSERT INTO schedule (reminded_until) OVERRIDING SYSTEM VALUE VALUES
('2027-03-10 09:00:00+00');

INSERT INTO sections (id, list_id, name, place, task_limit) OVERRIDING SYSTEM VALUE VALUES
('1', '2', 'En cours', '1', '3');

INSERT INTO sessions (id, token_hash, user_id, auth_version, created_at, last_seen_at, address, agent, confirmed_at) OVERRIDING SYSTEM VALUE VALUES
('2', E'\\xf029d94f2fabdea09e01c36d3ce9e675939ab60b3ce20c410aa0eb2224910bcb', '2', '0', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '127.0.0.1', 'Go-http-client/1.1', NULL),
('4', E'\\x638864f537892f9c383180d3835a6676c630beab3aaa078c3ecfc79fbb919bb2', '4', '1', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '127.0.0.1', 'Go-http-client/1.1', NULL),
('5', E'\\x21a50d8210e70d6474aa8fa1fc2c021572dcbabe49d6307179071d7a1aa8fd74', '4', '1', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '127.0.0.1', 'Go-http-client/1.1', NULL);

INSERT INTO settings (name, value) OVERRIDING SYSTEM VALUE VALUES
('installation', '045f86a5-4329-4207-b6b3-9e128b46d87c'),
('push_key', 'SOftWS-fJrNDj3nJ2wLeaNUL3pt5HMzXaivUC7qehIbzznfyfDPpKF9mhKXNiMKLWJCzOUQZ9_zkvaWPoFwhsGCjbOTfp4eXffG3_etMYbD5m-28u2AdsLWmDqTvCKGHrKtkXcmN7gXCbS-y_zdygH68JG20E8UI2DYrjskz1REc47RIpC0Uj8FCERtzOSga3FzmD83w2Q42317b_xCmPBulwyHF5NfwkjhzbLOYnNVuW4AfLSMGQw');

INSERT INTO sign_outs (token_hash, at) OVERRIDING SYSTEM VALUE VALUES
(E'\\x44ca6b3556c080ca33b3be0bbbfcaebff29bce7b944438b6e9ad5d637f1801b9', '2027-03-10 09:00:00+00');

INSERT INTO spent_tickets (nonce, expires_at) OVERRIDING SYSTEM VALUE VALUES
('X74R5ATX4G7C3YHYXTCSLLNGMS', '2027-03-10 09:10:00+00');

INSERT INTO tagged (tag, done, created_at, id, list_id) OVERRIDING SYSTEM VALUE VALUES
('#finance', 'false', '2027-03-10 09:00:00+00', '1', '2'),
('#old', 'false', '2027-03-10 08:59:59.999999+00', '6', '1'),
('#à voir', 'false', '2027-03-10 09:00:00+00', '1', '2'),
('@1', 'false', '2027-03-10 09:00:00+00', '8', '3'),
('@2', 'false', '2027-03-10 08:59:59.999999+00', '6', '1'),
('@2', 'false', '2027-03-10 09:00:00+00', '5', '1'),
('@2', 'false', '2027-03-10 09:00:00+00', '7', '2'),
('@3', 'false', '2027-03-10 09:00:00+00', '1', '2'),
('@3', 'false', '2027-03-10 09:00:00+00', '3', '1'),
('@3', 'true', '2027-03-10 09:00:00+00', '2', '1');

INSERT INTO tallies (tag, list_id, bucket, open, done) OVERRIDING SYSTEM VALUE VALUES
('', '1', '0', '3', '1'),
('', '2', '0', '2', '0'),
('', '3', '0', '1', '0'),
('#finance', '2', '0', '1', '0'),
('#old', '1', '0', '1', '0'),
('#à voir', '2', '0', '1', '0'),
('/1', '2', '0', '2', '0'),
('@1', '3', '0', '1', '0'),
('@2', '1', '0', '2', '0'),
('@2', '2', '0', '1', '0'),
('@3', '1', '0', '1', '1'),
('@3', '2', '0', '1', '0');

INSERT INTO task_changes (id, task_id, actor_id, action, at, created, fields, before, after, ordinal) OVERRIDING SYSTEM VALUE VALUES
('1', '1', '2', '5J7YREAQLM7F2WS25WTO6FO2RJ', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1'),
('2', '1', '2', '6JAXM4NLXL3PVO6XJFRAUAIMTP', '2027-03-10 09:00:00+00', 'false', '{assignees}', '{"repeat": {}}', '{"repeat": {}, "assignees": [3]}', '1'),
('3', '1', '2', 'TAMK7F7LQKKKHEFA3PX54TNQSN', '2027-03-10 09:00:00+00', 'false', '{title}', '{"title": "Draft the budget", "repeat": {}}', '{"title": "Settle the budget", "repeat": {}}', '1'),
('4', '2', '3', '5KZAWTT6UOENKHVYG4RMQ7OSCN', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1'),
('5', '2', '3', 'ARLFF7UENOOKOG3RCW6ABYVMT2', '2027-03-10 09:00:00+00', 'false', '{done}', '{"repeat": {}}', '{"done": true, "repeat": {}, "done_at": "2027-03-10T09:00:00Z"}', '1'),
('6', '4', '2', 'ISUFEIMLH4M6O5WG2EGMCUCNRQ', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1'),
('7', '4', '2', '3LPDRHJSGPUKFN6JRTHPPLFIA4', '2027-03-10 09:00:00+00', 'false', '{deleted}', '{"repeat": {}}', '{"repeat": {}, "deleted_at": "2027-03-10T09:00:00Z"}', '1'),
('8', '5', '2', 'J6KTLI6S7TEFQ3V543S73QJA5Y', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1'),
('9', '7', '2', 'RGSWI2542QLPVJQ5PH4Y67KA2B', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1'),
('10', '1', '2', 'DWOEXIGYJMPAYU5FEGL3Y4CTNV', '2027-03-10 09:00:00+00', 'false', '{section,position}', '{"repeat": {}, "position": 1847981260800000000}', '{"repeat": {}, "section": 1, "position": 1847981259189387264}', '1'),
('11', '7', '2', 'DWOEXIGYJMPAYU5FEGL3Y4CTNV', '2027-03-10 09:00:00+00', 'false', '{section}', '{"repeat": {}}', '{"repeat": {}, "section": 1}', '2'),
('12', '8', '1', 'UB2YP32C4GJJNUOYV7UAPBS4T4', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1');

INSERT INTO tasks (id, list_id, owner_id, title, content, plain, due_day, due_at, repeat_rule, repeat_from_done, repeat_anchor, next_id, priority, labels, assignees, checklist, comments, done, done_at, deleted_at, created_at, updated_at, search, uid, reminder, section_id, parent_id, "position", start_day, attachments) OVERRIDING SYSTEM VALUE VALUES
('1', '2', '2', 'Settle the budget', E'**Échéancier** ''quoted'' \\ 🌞
second line', 'false', '2027-04-15', NULL, '', 'false', '', NULL, '3', '{finance,"à voir"}', '{3}', '[{"done": true, "text": "Gather"}, {"done": false, "text": "Add up"}]', '1', 'false', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', E''''''''' ''''''quoted'' ''*'' ''**'' ''*echeancier'' ''\\\\'' ''a'':1A ''add'':1A ''budget'' ''echeancier*'' ''finance'':1A ''gather'':1A ''line'' ''quoted'''''' ''second'' ''settle'' ''the'' ''up'':1A ''voir'':1A ''🌞''', NULL, NULL, '1', NULL, '1847981259189387264', NULL, '2'),
('2', '1', '3', 'Water the plants', '', 'false', NULL, '2027-03-12 08:30:00+00', 'FREQ=WEEKLY', 'false', '2027-03-12T08:30:00[UTC]', '3', '0', '{}', '{}', NULL, '0', 'true', '2027-03-10 09:00:00+00', NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '''plants'' ''the'' ''water''', NULL, '30', NULL, NULL, NULL, NULL, '0'),
('3', '1', '3', 'Water the plants', '', 'false', NULL, '2027-03-19 08:30:00+00', 'FREQ=WEEKLY', 'false', '2027-03-12T08:30:00[UTC]', NULL, '0', '{}', '{}', NULL, '0', 'false', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '''plants'' ''the'' ''water''', NULL, '30', NULL, NULL, '1847981260800000000', NULL, '0'),
('4', '1', '2', 'Thrown away', '', 'false', NULL, NULL, '', 'false', '', NULL, '0', '{}', '{}', NULL, '0', 'false', NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '''away'' ''thrown''', NULL, NULL, NULL, NULL, NULL, NULL, '0'),
('5', '1', '2', 'Scripted', '', 'false', NULL, NULL, '', 'false', '', NULL, '0', '{}', '{}', NULL, '0', 'false', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '''scripted''', NULL, NULL, NULL, NULL, NULL, NULL, '0'),
('6', '1', '2', 'Imported', '', 'true', NULL, NULL, '', 'false', '', NULL, '0', '{old}', '{}', NULL, '0', 'false', NULL, NULL, '2027-03-10 08:59:59.999999+00', '2027-03-10 08:59:59.999999+00', '''imported'' ''old'':1A', '3b915baa6373c35b0053f0f5c4662bda', NULL, NULL, NULL, NULL, NULL, '0'),
('7', '2', '2', 'Ask for the figures', '', 'false', NULL, NULL, '', 'false', '', NULL, '0', '{}', '{}', NULL, '0', 'false', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '''ask'' ''figures'' ''for'' ''the''', NULL, NULL, '1', '1', '1847981259726258176', '2027-04-01', '0'),
('8', '3', '1', 'Sent from a phone', '', 'false', NULL, NULL, '', 'false', '', NULL, '0', '{}', '{}', NULL, '0', 'false', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '''a'' ''from'' ''phone'' ''sent''', NULL, NULL, NULL, NULL, NULL, NULL, '0');

INSERT INTO team (stamp) OVERRIDING SYSTEM VALUE VALUES
('d63a686e-ac29-4ec6-9ade-cd3c214bacb8');

INSERT INTO tokens (id, token_hash, user_id, kind, name, read_only, created_at, expires_at, last_used_at) OVERRIDING SYSTEM VALUE VALUES
('1', E'\\x8a8070e1903c26693a02a40d6b03299fdc8a02b92a095170b6dca870544bc9f5', '2', 'api', 'Script', 'false', '2027-03-10 09:00:00+00', '2027-04-09 09:00:00+00', '2027-03-10 09:00:00+00'),
('2', E'\\x15600b038f6afa2031bc572836bfa2b89af9bbc117ce5321d6c907c21500bb6e', '3', 'feed', '', 'true', '2027-03-10 09:00:00+00', NULL, NULL),
('3', E'\\x7ece6c9e358a06106ab1f9c9c6abc2b84d30ff9f30aea719f81aa8a6cf347876', '1', 'api', 'Device', 'false', '2027-03-10 09:00:00+00', NULL, '2027-03-10 09:00:00+00');

INSERT INTO upload_chunks (upload_id, n, data) OVERRIDING SYSTEM VALUE VALUES
('1', '0', E'\\x5469746c652c4c6162656c730a5072657669657765642c6e65770a');

INSERT INTO uploads (id, user_id, name, size, state, settings, progress, report, created_at) OVERRIDING SYSTEM VALUE VALUES
('1', '2', 'tasks.csv', '27', 'previewed', '{"Zone": "", "ListID": 0, "Columns": null, "Private": false, "Encoding": "", "Language": "", "DateOrder": "", "PriorityOrder": "", "WithoutMissingPeople": false}', '0', '{"Added": 1, "Files": 0, "Known": 0, "Lists": [{"New": false, "Name": "", "Tasks": 1, "Sections": null}], "Notes": null, "Format": "spreadsheet", "Header": ["Title", "Labels"], "People": null, "Columns": ["title", "labels"], "Refusal": null, "Samples": [{"list": 1, "plain": true, "title": "Previewed", "labels": ["new"], "repeat": {}}], "Encoding": "", "ImportID": 0, "NewLists": null, "NoteCount": 0}', '2027-03-10 09:00:00+00');

INSERT INTO users (id, username, email, username_key, email_key, role, password_hash, auth_version, language, zone, theme, no_shortcuts, mail_topics, seen_language, seen_zone, digest_day, reset_requested_at, created_at, updated_at, disabled, two_step, display_name, digest_hour, pinned_lists, view_sorts, view_layouts, oidc_issuer, oidc_subject, ldap_entry, left_ldap, email_unverified) OVERRIDING SYSTEM VALUE VALUES
('1', 'admin', 'admin@example.org', 'admin', 'admin@example.org', 'ROLE_ADMIN', '$argon2id$v=19$m=8,t=1,p=1$AG/+5hYb6ThOEyEmrworlg$59FWe7wM2kwu+1z7fXtVxOrr1ULqHCAyKRz7Tq+NHOk', '0', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', 'false', 'false', '', NULL, NULL, NULL, NULL, '', '', '', 'false', 'false'),
('2', 'owner', 'owner@example.org', 'owner', 'owner@example.org', 'ROLE_USER', '$argon2id$v=19$m=8,t=1,p=1$TQ3dTlnS8fmnJ9MEdYbwVw$fB9hAEdvIujTvLPbirKm0jVWx/BsU3Vqb+AD3LCUsdU', '0', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', 'false', 'false', '', NULL, NULL, NULL, NULL, '', '', '', 'false', 'false'),
('3', 'member', 'member@example.org', 'member', 'member@example.org', 'ROLE_USER', '$argon2id$v=19$m=8,t=1,p=1$bs+rLVvSfZOnHP7rdGCwGg$pGyqArKg4bupxgfPw1uvVJ/w3aHxBmzWHETcLaCwOqk', '0', 'fr', 'Europe/Paris', 'dark', 'true', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', 'false', 'false', '', NULL, '{2}', NULL, NULL, '', '', '', 'false', 'false'),
('4', 'secured', 'secured@example.org', 'secured', 'secured@example.org', 'ROLE_USER', '$argon2id$v=19$m=8,t=1,p=1$O5MtkGGyt7b53Ks/1NQQQA$cXELd7bSTLa+oleQdEqkjNhXnmO5Uc6GRUFJSbgGNaY', '1', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', 'false', 'true', '', NULL, NULL, NULL, NULL, '', '', '', 'false', 'false'),
('5', 'invited', 'invited@example.org', 'invited', 'invited@example.org', 'ROLE_USER', '', '0', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', 'false', 'false', '', NULL, NULL, NULL, NULL, '', '', '', 'false', 'false'),
('6', 'linked', 'linked@example.org', 'linked', 'linked@example.org', 'ROLE_USER', '$argon2id$v=19$m=8,t=1,p=1$N/zBJiilGZuPLocv7VZ4GQ$Jg9mZXU3xBG63EyAyz3LBYqIhcnQTdT4UaF5q84y5GA', '1', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', 'false', 'false', '', NULL, NULL, NULL, NULL, 'https://id.example.org', '7f3a', '', 'false', 'false');

INSERT INTO webhook_deliveries (id, webhook_id, message_id, type, happened_at, actor_id, list_id, task_id, comment_id, changed, tasks, by_hand, state, attempts, attempted_at, failure, status) OVERRIDING SYSTEM VALUE VALUES
('1001', '1', 'msg', 'task.created', '2026-12-21 11:20:00.989417+00', '2', '2', '1', '0', '{}', '0', 'false', 'waiting', '3', '2026-12-21 11:20:00.989417+00', 'refused', '500');

INSERT INTO webhooks (id, user_id, list_id, url, format, types, sealed_secret, created_at, paused, log_revision, log_event, retry_at, lease, lease_end) OVERRIDING SYSTEM VALUE VALUES
('1', '2', '2', 'https://hooks.invalid/', 'json', '{}', '', '2026-12-21 11:20:00.989417+00', '', '0', '0', NULL, '', 'infinity');

INSERT INTO wrong_codes (user_id, in_a_row, last_at) OVERRIDING SYSTEM VALUE VALUES
('4', '1', '2027-03-10 09:00:00+00');

SELECT setval('attachments_id_seq', 2);
SELECT setval('audit_log_id_seq', 17);
SELECT setval('comments_id_seq', 1);
SELECT setval('devices_id_seq', 1);
SELECT setval('events_id_seq', 22);
SELECT setval('files_id_seq', 2);
SELECT setval('imports_id_seq', 1);
SELECT setval('lists_id_seq', 3);
SELECT setval('notifications_id_seq', 2);
SELECT setval('outbox_id_seq', 5);
SELECT setval('passkeys_id_seq', 1);
SELECT setval('revision_numbers', 46);
SELECT setval('revisions_id_seq', 45);
SELECT setval('saved_views_id_seq', 1);
SELECT setval('sections_id_seq', 1);
SELECT setval('sessions_id_seq', 5);
SELECT setval('task_changes_id_seq', 12);
SELECT setval('tasks_id_seq', 8);
SELECT setval('tokens_id_seq', 3);
SELECT setval('uploads_id_seq', 1);
SELECT setval('users_id_seq', 6);
SELECT setval('webhooks_id_seq', 1);
RESET session_replication_role;
