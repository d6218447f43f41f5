-- Written by `task fixture`; see docs/changing/faults-and-fixtures.md. Its secrets open nothing else.
-- version: 28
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
-- action: XPKY6OAYFX7RM43A5ZBVJQ4LA7
-- authenticator: LNS47BFOPXA6OSBKWBGIC7SJFKUMLJRM
-- cookie: Nlg0V0RSS0tWVUdSTE5LR0tESEtGWlAyU0g.wHHL3igWkxQUp24dyS8u87eIDdKjVyZio866CEUXKm4
-- feed: todo_feed_KKDVY5DZJOZ5O5RHODXWSLWWKC
-- password: correct horse battery
-- push_key: BFOZWkMosrbJJDnrA1zgaR7iYl3wx1vhiMa_qFhQ7dqbTmyun4fLdyI54dYWao7TDWB5HiIvfSQQDbRwaAyksng
-- recovery: SZZY-HSNU-IXYN-O274-ADQ4-PNNU
-- token: todo_api_PUI5WCOAO6STVT3OASKPI7HCSF

-- What the triggers keep is among the rows, so they must not fire.
SET session_replication_role = replica;
TRUNCATE attachments, audit_log, authenticators, caldav_lists, caldav_names, caldav_sent, caldav_tasks, comments, devices, events, file_chunks, files, folds, follows, imports, labels, list_members, list_positions, lists, login_shards, notifications, outbox, passkeys, password_links, receipts, recovery_codes, revisions, saved_views, schedule, sections, sessions, settings, sign_outs, spent_tickets, tagged, tallies, task_changes, tasks, team, tokens, upload_chunks, uploads, users, wrong_codes;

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
', NULL, '1');

INSERT INTO authenticators (user_id, sealed_key, last_step, created_at) OVERRIDING SYSTEM VALUE VALUES
('4', '6RYu1MTQnKD7nQQCJjA1UNf1KK8tfQYHmgpPIdHkix6iVFuUT9vzet1YDuaeDUOqYmw3eZep-iW2ven0', '60155640', '2027-03-10 09:00:00+00');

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
('1', '2', '2', 'https://127.0.0.1:35679/push/APPACOUBSR67O6LTLGDFV67CZH', 'BEuJ6rt214wAhGSdAS-KSNL3LTLG6L3A8cjGokFh-1HFL2vcwxrL6LsoojytThEiN4NzghE7U4EU8vxcLdrRkmQ', 'otxEC9db8p8wqoaRWrgomQ', '{assigned,mentioned,commented,due}', '2027-03-10 09:00:00+00', '', NULL);

INSERT INTO events (revision_id, list_id, id, kind, task_id, comment_id) OVERRIDING SYSTEM VALUE VALUES
('6', '2', '1', 'created', '1', NULL),
('7', '2', '2', 'changed', '1', NULL),
('8', '2', '3', 'changed', '1', NULL),
('10', '1', '4', 'created', '2', NULL),
('11', '1', '5', 'created', '3', NULL),
('11', '1', '6', 'changed', '2', NULL),
('12', '1', '7', 'created', '4', NULL),
('13', '1', '8', 'trashed', '4', NULL),
('14', '2', '9', 'comment_added', '1', '1'),
('14', '2', '10', 'changed', '1', NULL),
('15', '2', '11', 'comment_changed', '1', '1'),
('27', '1', '12', 'created', '5', NULL),
('28', '1', '13', 'created', '6', NULL),
('34', '2', '14', 'created', '7', NULL),
('35', '2', '15', 'changed', '1', NULL),
('35', '2', '16', 'changed', '7', NULL),
('38', '2', '17', 'changed', '1', NULL),
('38', '2', '18', 'changed', '1', NULL),
('42', '3', '19', 'created', '8', NULL),
('42', '3', '20', 'changed', '8', NULL),
('42', '3', '21', 'changed', '8', NULL),
('42', '3', '22', 'changed', '8', NULL);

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
('3', 'false', '43', '2026-12-21 07:41:11.099726+00'),
('3', 'true', '43', '2026-12-21 07:41:11.099726+00');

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
('1', 'notification', '3', '', '2027-03-10 09:00:00+00', '2027-03-10 09:00:02+00', '1', 'cannot send mail through 127.0.0.1:41661: EOF', '1', '', '', '', NULL),
('2', 'notification', '2', '', '2027-03-10 09:00:00+00', '2027-03-10 09:00:02+00', '1', 'cannot send mail through 127.0.0.1:41661: EOF', '2', '', '', '', NULL),
('3', 'notice', '4', '', '2027-03-10 09:00:00+00', '2027-03-10 09:00:02+00', '1', 'cannot send mail through 127.0.0.1:41661: EOF', NULL, 'authenticator_added', 'secured@example.org', '', NULL),
('4', 'invitation', '5', 'en', '2027-03-10 09:00:00+00', '2027-03-10 09:00:02+00', '1', 'cannot send mail through 127.0.0.1:41661: EOF', NULL, '', '', '', NULL);

INSERT INTO passkeys (id, user_id, name, credential_id, user_handle, credential, created_at, last_used_at) OVERRIDING SYSTEM VALUE VALUES
('1', '4', 'Laptop', E'\\x6964', E'\\x68616e646c65', '{}', '2027-03-10 09:00:00+00', NULL);

INSERT INTO password_links (token_hash, user_id, expires_at) OVERRIDING SYSTEM VALUE VALUES
(E'\\xf412d5c70388fa0afca8fb044699525b7aa754ef23a9760b2a0eae3b3949d523', '5', '2027-03-17 09:00:00+00');

INSERT INTO receipts (user_id, key_hash, fingerprint, answer, created_at) OVERRIDING SYSTEM VALUE VALUES
('2', E'\\xfd4f9ff2ed531bce78595928dcc8ec883842f375ab14ff9171d1a1419f60f304', E'\\xadb1255903842fe8ca544ce94a28712cd3deb3aec79eb8632179e17b02daa0ee', E'\\x7b2245546167223a225c2234393831303831613334623930613434323735376336386634376330393364365c22222c224c6f636174696f6e223a222f6170692f76312f7461736b732f35222c22426f6479223a2265794a705a4349364e53776964476c30624755694f694a5459334a706348526c5a434973496d4e76626e526c626e51694f6949694c434a7762474670626949365a6d467363325573496d5276626d55694f6d5a6862484e6c4c434a6b645755694f6d353162477773496e4e3059584a30496a7075645778734c434a795a574e31636e4a6c626d4e6c496a7075645778734c434a795a574e31636e4a6c626d4e6c5832466d6447567958324e76625842735a585270623234694f6d5a6862484e6c4c434a795a573170626d526c636c3974615735316447567a496a7075645778734c434a77636d6c76636d6c3065534936496d3576626d55694c434a7359574a6c62484d694f6c74644c434a766432356c63694936496d3933626d56794969776959584e7a615764755a57567a496a70625853776962476c7a644349364d5377696332566a64476c7662694936626e567362437769634746795a573530496a7075645778734c434a6a6147566a61327870633351694f6c74644c434a6a623231745a57353058324e7664573530496a6f774c434a6864485268593268745a57353058324e7664573530496a6f774c434a6a636d56686447566b58324630496a6f694d6a41794e7930774d7930784d4651774f546f774d446f774d466f694c434a31634752686447566b58324630496a6f694d6a41794e7930774d7930784d4651774f546f774d446f774d466f694c434a6b6232356c58324630496a7075645778734c434a6b5a57786c6447566b58324630496a70756457787366516f3d227d', '2027-03-10 09:00:00+00');

INSERT INTO recovery_codes (user_id, code_hash) OVERRIDING SYSTEM VALUE VALUES
('4', E'\\x4421b51c7b17d1f43513e0b3fee0d616b64c185c0c3f1bac71e2857ec3afffcb'),
('4', E'\\x4f4ce9cfeb80d21930aa7d726f2a4a4e511aaaaa26f34566b2537ab65f357314'),
('4', E'\\x843ef3a7083c94217c3d867e38a408b9268dde2f7b1cccd57760d7339ce4cbc9'),
('4', E'\\x96039cde571b229940d405e71b1ae33ea3ed7fb5a1ff01406c8190d0ae14c147'),
('4', E'\\xac6e3bad572f94304ea9410391d7c331e2315b2ce84233a4120e3d074ef5e6f5'),
('4', E'\\xc1bd353309debccac96834ef8cfc21b1b486beddcaad0c169dc9c9117eed4eb3'),
('4', E'\\xc324088a0d53beff76b400549bf66d38709f06b5509bdfda943e3d4887ba69db'),
('4', E'\\xdbf4d9524d564b531e75690274d1174d9db8dee0ad1d3e1dffd1becf4c24394a'),
('4', E'\\xdf62a00713d950d0f33af001368b42f0fb6f3da3bab7930db0c0aac1f3e0537c');

INSERT INTO revisions (id, number, at) OVERRIDING SYSTEM VALUE VALUES
('1', '2', '2026-12-21 07:41:10.331636+00'),
('2', '3', '2026-12-21 07:41:10.739989+00'),
('3', '4', '2026-12-21 07:41:10.750228+00'),
('4', '5', '2026-12-21 07:41:10.755697+00'),
('5', '6', '2026-12-21 07:41:10.761742+00'),
('6', '7', '2026-12-21 07:41:10.779519+00'),
('7', '8', '2026-12-21 07:41:10.794119+00'),
('8', '9', '2026-12-21 07:41:10.797781+00'),
('9', '10', '2026-12-21 07:41:10.799951+00'),
('10', '11', '2026-12-21 07:41:10.804389+00'),
('11', '12', '2026-12-21 07:41:10.809715+00'),
('12', '13', '2026-12-21 07:41:10.811762+00'),
('13', '14', '2026-12-21 07:41:10.815743+00'),
('14', '15', '2026-12-21 07:41:10.823195+00'),
('15', '16', '2026-12-21 07:41:10.825865+00'),
('16', '17', '2026-12-21 07:41:10.82838+00'),
('17', '18', '2026-12-21 07:41:10.830881+00'),
('18', '19', '2026-12-21 07:41:10.8984+00'),
('19', '20', '2026-12-21 07:41:10.900483+00'),
('20', '21', '2026-12-21 07:41:10.901277+00'),
('21', '22', '2026-12-21 07:41:10.905134+00'),
('22', '23', '2026-12-21 07:41:10.937326+00'),
('23', '24', '2026-12-21 07:41:10.945469+00'),
('24', '25', '2026-12-21 07:41:10.975731+00'),
('25', '26', '2026-12-21 07:41:10.991117+00'),
('26', '27', '2026-12-21 07:41:10.992182+00'),
('27', '28', '2026-12-21 07:41:11.004341+00'),
('28', '29', '2026-12-21 07:41:11.012644+00'),
('29', '30', '2026-12-21 07:41:11.016197+00'),
('30', '31', '2026-12-21 07:41:11.022315+00'),
('31', '32', '2026-12-21 07:41:11.02624+00'),
('32', '33', '2026-12-21 07:41:11.032739+00'),
('33', '34', '2026-12-21 07:41:11.037315+00'),
('34', '35', '2026-12-21 07:41:11.048577+00'),
('35', '36', '2026-12-21 07:41:11.058125+00'),
('36', '37', '2026-12-21 07:41:11.060065+00'),
('37', '38', '2026-12-21 07:41:11.061728+00'),
('38', '39', '2026-12-21 07:41:11.072006+00'),
('39', '40', '2026-12-21 07:41:11.074331+00'),
('40', '41', '2026-12-21 07:41:11.076419+00'),
('41', '42', '2026-12-21 07:41:11.080423+00'),
('42', '43', '2026-12-21 07:41:11.099726+00'),
('43', '44', '2026-12-21 07:41:11.115985+00');

INSERT INTO saved_views (id, user_id, name, address, pinned) OVERRIDING SYSTEM VALUE VALUES
('1', '2', 'Finance', '/tasks?label=finance&layout=month', 'true');

INSERT INTO schedule (reminded_until) OVERRIDING SYSTEM VALUE VALUES
('2027-03-10 09:00:00+00');

INSERT INTO sections (id, list_id, name, place, task_limit) OVERRIDING SYSTEM VALUE VALUES
('1', '2', 'En cours', '1', '3');

INSERT INTO sessions (id, token_hash, user_id, auth_version, created_at, last_seen_at, address, agent) OVERRIDING SYSTEM VALUE VALUES
('2', E'\\xa78a9331da3c898bf72131afa79c63c3af5d24209e7cbde18feecc6b46c30848', '2', '0', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '127.0.0.1', 'Go-http-client/1.1'),
('4', E'\\x31f28ea5d586819bc8fd091b9c794492574dd7235cf955219630caa5d9cd52ea', '4', '1', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '127.0.0.1', 'Go-http-client/1.1'),
('5', E'\\x6e5573b7ad19182f00be8b245d519fca8327ff95e29ac9e38e80b0f848a2873b', '4', '1', '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', '127.0.0.1', 'Go-http-client/1.1');

INSERT INTO settings (name, value) OVERRIDING SYSTEM VALUE VALUES
('installation', '2db71652-3222-4a4c-8056-d90dc58c5b41'),
('push_key', 'LIbqitiX45C7Ff9diNgGd77HuNu5cDATIxNX-vWdirYM05ZfxbQoCsvJbjAB0bWUHkqXO2xilgs8T8zBATZjXTXQftcmdCsdQqNiMQ8lRCNwgGGx9bnid8AJoC6FIXxZJMcmHrf64jeii-ScsK36Sji9ei6dnUYnTVweNgdDTpKqIU9p1_uZ89fu0GEyv8DbqRq_x-p-Z8LygbVwWFwa8Tqlnk9zxeDYP4FjRhfpgq_QTse5Ob0N3g');

INSERT INTO sign_outs (token_hash, at) OVERRIDING SYSTEM VALUE VALUES
(E'\\x4cb8d15f0268269e5899b7471f0f7f2c1ff53b1df17bc3bac321108d5700a001', '2027-03-10 09:00:00+00');

INSERT INTO spent_tickets (nonce, expires_at) OVERRIDING SYSTEM VALUE VALUES
('QMDF6K2VNI7MGHFX7YYZ5GBCIF', '2027-03-10 09:10:00+00');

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
('1', '1', '2', '2ATIRJJ4UWABXKDHHYX35VTKZE', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1'),
('2', '1', '2', 'JTDKCC3ANIFS4KIV5HXRZXVQOM', '2027-03-10 09:00:00+00', 'false', '{assignees}', '{"repeat": {}}', '{"repeat": {}, "assignees": [3]}', '1'),
('3', '1', '2', 'XPKY6OAYFX7RM43A5ZBVJQ4LA7', '2027-03-10 09:00:00+00', 'false', '{title}', '{"title": "Draft the budget", "repeat": {}}', '{"title": "Settle the budget", "repeat": {}}', '1'),
('4', '2', '3', 'JUHTJWFSYM4GVL46ASWK7AJUKR', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1'),
('5', '2', '3', 'W22D4ETFK3I5TGZUMLPUBGQX2L', '2027-03-10 09:00:00+00', 'false', '{done}', '{"repeat": {}}', '{"done": true, "repeat": {}, "done_at": "2027-03-10T09:00:00Z"}', '1'),
('6', '4', '2', 'CKYBNX4HAYSG3VH6DLCXNM7AJF', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1'),
('7', '4', '2', 'NKTH4TJHAGWRAHPQVWGYUYAP6I', '2027-03-10 09:00:00+00', 'false', '{deleted}', '{"repeat": {}}', '{"repeat": {}, "deleted_at": "2027-03-10T09:00:00Z"}', '1'),
('8', '5', '2', 'BPHM4F5SVHRAVDMOG7YV5NJK4T', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1'),
('9', '7', '2', 'KRBFP2YMQQCT6ZHNPIW42AGUO2', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1'),
('10', '1', '2', 'PFMCNSOA67ZLZCWDUO7SDY544P', '2027-03-10 09:00:00+00', 'false', '{section,position}', '{"repeat": {}, "position": 1847981260800000000}', '{"repeat": {}, "section": 1, "position": 1847981259189387264}', '1'),
('11', '7', '2', 'PFMCNSOA67ZLZCWDUO7SDY544P', '2027-03-10 09:00:00+00', 'false', '{section}', '{"repeat": {}}', '{"repeat": {}, "section": 1}', '2'),
('12', '8', '1', 'M5W2RADXL3ADZ2ALJYO2VT4ZS7', '2027-03-10 09:00:00+00', 'true', '{}', '{"repeat": {}}', '{"repeat": {}}', '1');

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
('6d1f6f18-1d37-4d4a-bc4b-1711d162d764');

INSERT INTO tokens (id, token_hash, user_id, kind, name, read_only, created_at, expires_at, last_used_at) OVERRIDING SYSTEM VALUE VALUES
('1', E'\\xdc8fa16d75ffb6788c222d0cdbd85ba1e57d1ed121a6a342bcf6e9e2742a682f', '2', 'api', 'Script', 'false', '2027-03-10 09:00:00+00', '2027-04-09 09:00:00+00', '2027-03-10 09:00:00+00'),
('2', E'\\x0ad086e8c8417200a7cb2f553b6c1bf8b6c5d7e1e4e2e6adfe63d68aca4054e5', '3', 'feed', '', 'true', '2027-03-10 09:00:00+00', NULL, NULL),
('3', E'\\x1dc2199eb2580f7e67bd87dc2efc5bbe4d41d5aca4643dd50c133318f70d8b6e', '1', 'api', 'Device', 'false', '2027-03-10 09:00:00+00', NULL, '2027-03-10 09:00:00+00');

INSERT INTO upload_chunks (upload_id, n, data) OVERRIDING SYSTEM VALUE VALUES
('1', '0', E'\\x5469746c652c4c6162656c730a5072657669657765642c6e65770a');

INSERT INTO uploads (id, user_id, name, size, state, settings, progress, report, created_at) OVERRIDING SYSTEM VALUE VALUES
('1', '2', 'tasks.csv', '27', 'previewed', '{"Zone": "", "ListID": 0, "Columns": null, "Private": false, "Encoding": "", "Language": "", "DateOrder": "", "PriorityOrder": "", "WithoutMissingPeople": false}', '0', '{"Added": 1, "Files": 0, "Known": 0, "Lists": [{"New": false, "Name": "", "Tasks": 1, "Sections": null}], "Notes": null, "Format": "spreadsheet", "Header": ["Title", "Labels"], "People": null, "Columns": ["title", "labels"], "Refusal": null, "Samples": [{"list": 1, "plain": true, "title": "Previewed", "labels": ["new"], "repeat": {}}], "Encoding": "", "ImportID": 0, "NewLists": null, "NoteCount": 0}', '2027-03-10 09:00:00+00');

INSERT INTO users (id, username, email, username_key, email_key, role, password_hash, auth_version, language, zone, theme, no_shortcuts, mail_topics, seen_language, seen_zone, digest_day, reset_requested_at, created_at, updated_at, disabled, two_step, display_name, digest_hour, pinned_lists, view_sorts, view_layouts) OVERRIDING SYSTEM VALUE VALUES
('1', 'admin', 'admin@example.org', 'admin', 'admin@example.org', 'ROLE_ADMIN', '$argon2id$v=19$m=8,t=1,p=1$JS1KUXlbN6N5JkHXqF0Nag$8npgATDI96w9WCrB+PQhGYfzjmob5yf93TC2mvcvxAc', '0', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', 'false', 'false', '', NULL, NULL, NULL, NULL),
('2', 'owner', 'owner@example.org', 'owner', 'owner@example.org', 'ROLE_USER', '$argon2id$v=19$m=8,t=1,p=1$y47Y5qdSKQ72EX704GKQhQ$iDHb8fbXMbEJ3m3x8RsI/vxlF9VkPk9dgyJz68jcCa0', '0', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', 'false', 'false', '', NULL, NULL, NULL, NULL),
('3', 'member', 'member@example.org', 'member', 'member@example.org', 'ROLE_USER', '$argon2id$v=19$m=8,t=1,p=1$dAjVOOsbFnjkS7urLQoAyA$nAvTn/9XyXI/C5kkn16fDk650E7rJbjmzLIKnknaE0Q', '0', 'fr', 'Europe/Paris', 'dark', 'true', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', 'false', 'false', '', NULL, '{2}', NULL, NULL),
('4', 'secured', 'secured@example.org', 'secured', 'secured@example.org', 'ROLE_USER', '$argon2id$v=19$m=8,t=1,p=1$iT5MqMVFEMZ7mRTMdNWdLQ$8DZFxRFtClrZP0hetxyRngyaxW4OetIokgt6+IcIrSs', '1', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', 'false', 'true', '', NULL, NULL, NULL, NULL),
('5', 'invited', 'invited@example.org', 'invited', 'invited@example.org', 'ROLE_USER', '', '0', '', '', '', 'false', NULL, '', '', NULL, NULL, '2027-03-10 09:00:00+00', '2027-03-10 09:00:00+00', 'false', 'false', '', NULL, NULL, NULL, NULL);

INSERT INTO wrong_codes (user_id, in_a_row, last_at) OVERRIDING SYSTEM VALUE VALUES
('4', '1', '2027-03-10 09:00:00+00');

SELECT setval('attachments_id_seq', 2);
SELECT setval('audit_log_id_seq', 15);
SELECT setval('comments_id_seq', 1);
SELECT setval('devices_id_seq', 1);
SELECT setval('events_id_seq', 22);
SELECT setval('files_id_seq', 2);
SELECT setval('imports_id_seq', 1);
SELECT setval('lists_id_seq', 3);
SELECT setval('notifications_id_seq', 2);
SELECT setval('outbox_id_seq', 4);
SELECT setval('passkeys_id_seq', 1);
SELECT setval('revision_numbers', 44);
SELECT setval('revisions_id_seq', 43);
SELECT setval('saved_views_id_seq', 1);
SELECT setval('sections_id_seq', 1);
SELECT setval('sessions_id_seq', 5);
SELECT setval('task_changes_id_seq', 12);
SELECT setval('tasks_id_seq', 8);
SELECT setval('tokens_id_seq', 3);
SELECT setval('uploads_id_seq', 1);
SELECT setval('users_id_seq', 5);
RESET session_replication_role;
