-- A function looks for tables along its caller's search_path, which psql or pg_restore may have set to anything.
-- Each now keeps the path that migrations run under, which is the installation's schema alone.
-- A later CREATE FUNCTION, with or without OR REPLACE, needs the same clause.
ALTER FUNCTION account_changed SET search_path FROM CURRENT;
ALTER FUNCTION announce SET search_path FROM CURRENT;
ALTER FUNCTION count_comments SET search_path FROM CURRENT;
ALTER FUNCTION count_task SET search_path FROM CURRENT;
ALTER FUNCTION count_tasks SET search_path FROM CURRENT;
ALTER FUNCTION forget_tasks SET search_path FROM CURRENT;
ALTER FUNCTION revise SET search_path FROM CURRENT;
ALTER FUNCTION row_changed SET search_path FROM CURRENT;
ALTER FUNCTION rows_changed SET search_path FROM CURRENT;
ALTER FUNCTION security_changed SET search_path FROM CURRENT;
ALTER FUNCTION tags_of SET search_path FROM CURRENT;
ALTER FUNCTION take_slot SET search_path FROM CURRENT;
ALTER FUNCTION tally SET search_path FROM CURRENT;
ALTER FUNCTION team_changed SET search_path FROM CURRENT;
