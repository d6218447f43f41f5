-- The parts of Kanboard's schema that are read, in SQL that SQLite, PostgreSQL and MySQL with ANSI_QUOTES all take.
CREATE TABLE settings ("option" VARCHAR(100), value TEXT);
INSERT INTO settings VALUES ('application_timezone', 'America/New_York'), ('default_color', 'yellow');
CREATE TABLE users (id INTEGER PRIMARY KEY, username TEXT, password TEXT, email TEXT);
INSERT INTO users VALUES (1, 'owner', 'x', NULL), (2, 'member', 'x', 'member@example.com'), (3, 'viewer', 'x', '');
CREATE TABLE projects (id INTEGER PRIMARY KEY, name TEXT, description TEXT, is_active BOOLEAN, is_private BOOLEAN,
  owner_id INTEGER, priority_start INTEGER, priority_end INTEGER);
INSERT INTO projects VALUES (1, 'Garden', 'Behind the hall', TRUE, FALSE, 1, 0, 3), (2, 'Garden', NULL, FALSE, TRUE, 2, 1, 10),
  (3, 'Unused', '', TRUE, FALSE, 0, 0, 3);
CREATE TABLE project_has_users (project_id INTEGER, user_id INTEGER, role TEXT);
INSERT INTO project_has_users VALUES (1, 1, 'project-manager'), (1, 2, 'project-member'), (2, 2, 'project-manager');
CREATE TABLE group_has_users (group_id INTEGER, user_id INTEGER);
INSERT INTO group_has_users VALUES (1, 3);
CREATE TABLE project_has_groups (project_id INTEGER, group_id INTEGER, role TEXT);
INSERT INTO project_has_groups VALUES (1, 1, 'project-viewer');
CREATE TABLE project_has_files (project_id INTEGER, name TEXT);
INSERT INTO project_has_files VALUES (1, 'map.pdf');
CREATE TABLE "columns" (id INTEGER PRIMARY KEY, title TEXT, position INTEGER, project_id INTEGER, task_limit INTEGER);
INSERT INTO "columns" VALUES (1, 'Ready', 2, 1, 4), (2, 'Backlog', 1, 1, 0), (3, 'Ideas', 1, 2, 0);
CREATE TABLE swimlanes (id INTEGER PRIMARY KEY, name TEXT, position INTEGER, project_id INTEGER);
INSERT INTO swimlanes VALUES (1, 'Front', 1, 1), (2, 'Back', 2, 1), (3, 'Default swimlane', 1, 2);
CREATE TABLE project_has_categories (id INTEGER PRIMARY KEY, name TEXT, project_id INTEGER, color_id TEXT);
INSERT INTO project_has_categories VALUES (1, 'Repairs', 1, NULL);
CREATE TABLE tags (id INTEGER PRIMARY KEY, name TEXT, project_id INTEGER, color_id TEXT);
INSERT INTO tags VALUES (1, 'water', 1, 'cyan');
CREATE TABLE task_has_tags (task_id INTEGER, tag_id INTEGER);
INSERT INTO task_has_tags VALUES (1, 1);
CREATE TABLE tasks (id INTEGER PRIMARY KEY, title TEXT, description TEXT, project_id INTEGER, column_id INTEGER, swimlane_id INTEGER,
  position INTEGER, category_id INTEGER DEFAULT 0, owner_id INTEGER DEFAULT 0, creator_id INTEGER DEFAULT 0, is_active BOOLEAN DEFAULT TRUE,
  date_creation BIGINT, date_modification BIGINT, date_completed BIGINT, date_due BIGINT, date_started BIGINT,
  priority INTEGER DEFAULT 0, color_id VARCHAR(50) DEFAULT 'yellow', score INTEGER, reference TEXT,
  time_estimated FLOAT DEFAULT 0, time_spent FLOAT DEFAULT 0, recurrence_status INTEGER DEFAULT 0, recurrence_trigger INTEGER DEFAULT 0,
  recurrence_factor INTEGER DEFAULT 0, recurrence_timeframe INTEGER DEFAULT 0, recurrence_basedate INTEGER DEFAULT 0);
INSERT INTO tasks (id, title, description, project_id, column_id, swimlane_id, position, category_id, owner_id, creator_id,
  date_creation, date_due, date_started, priority, time_estimated)
  VALUES (1, 'Mend the café’s pipe', 'Turn the **water** off', 1, 1, 1, 2, 1, 2, 1, 1790841600, 1939024800, 1938830400, 3, 1.5);
INSERT INTO tasks (id, title, project_id, column_id, swimlane_id, position, is_active, date_creation, date_completed, date_due, priority, color_id)
  VALUES (2, 'Find the leak', 1, 1, 1, 1, FALSE, 1790928000, 1791273600, 0, 1, 'red');
INSERT INTO tasks (id, title, project_id, column_id, swimlane_id, position, date_creation, date_due, priority,
  recurrence_status, recurrence_trigger, recurrence_factor, recurrence_timeframe, recurrence_basedate)
  VALUES (3, 'Feed the roses', 2, 3, 3, 3, 1791014400, 1939003200, 5, 1, 2, 3, 1, 1);
CREATE TABLE subtasks (id INTEGER PRIMARY KEY, title TEXT, status INTEGER, task_id INTEGER, user_id INTEGER, position INTEGER);
INSERT INTO subtasks VALUES (1, 'Solder', 1, 1, 3, 2), (2, 'Drain', 2, 1, 0, 1);
CREATE TABLE comments (id INTEGER PRIMARY KEY, task_id INTEGER, user_id INTEGER, date_creation BIGINT, date_modification BIGINT,
  comment TEXT, visibility TEXT);
INSERT INTO comments VALUES (1, 1, 2, 1790928000, 1790928000, 'It drips', 'app-user'), (2, 1, 1, 1791014400, NULL, 'The quote', 'app-admin');
CREATE TABLE task_has_files (id INTEGER PRIMARY KEY, name TEXT, path TEXT, task_id INTEGER, user_id INTEGER, date BIGINT, size INTEGER);
INSERT INTO task_has_files VALUES (1, 'pipe.txt', 'tasks/1/0a1b', 1, 2, 1790928000, 6), (2, 'outside.txt', '../outside', 1, 2, 1790928000, 6);
CREATE TABLE links (id INTEGER PRIMARY KEY, label TEXT, opposite_id INTEGER);
INSERT INTO links VALUES (2, 'blocks', 3), (3, 'is blocked by', 2), (6, 'is a child of', 7), (7, 'is a parent of', 6);
CREATE TABLE task_has_links (id INTEGER PRIMARY KEY, link_id INTEGER, task_id INTEGER, opposite_task_id INTEGER);
INSERT INTO task_has_links VALUES (1, 6, 2, 1), (2, 7, 1, 2), (3, 2, 1, 3), (4, 3, 3, 1);
CREATE TABLE task_has_external_links (id INTEGER PRIMARY KEY, title TEXT, url TEXT, task_id INTEGER);
INSERT INTO task_has_external_links VALUES (1, 'Feed', 'https://example.com/feed', 3);
CREATE TABLE task_has_metadata (task_id INTEGER, name TEXT, value TEXT);
INSERT INTO task_has_metadata VALUES (3, 'bed', 'south');
