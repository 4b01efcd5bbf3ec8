-- Makes the role that the application logs in as, which is no superuser, and gives it the books.
-- PostgreSQL's image runs this on a new volume. It is safe to run again, and on books that a superuser made.
\set ON_ERROR_STOP on
\getenv password APP_DATABASE_PASSWORD

BEGIN;

SELECT 'CREATE ROLE gridsettle_app' WHERE NOT EXISTS (SELECT FROM pg_roles WHERE rolname = 'gridsettle_app')
\gexec
ALTER ROLE gridsettle_app LOGIN NOSUPERUSER NOCREATEDB NOCREATEROLE NOREPLICATION NOBYPASSRLS PASSWORD :'password';
ALTER DATABASE :"DBNAME" OWNER TO gridsettle_app;

-- REASSIGN OWNED refuses the cluster's first user. Indexes and sequences follow their tables.
SELECT format('ALTER TABLE %s OWNER TO gridsettle_app', oid::regclass)
FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p', 'v', 'm')
UNION ALL
SELECT format('ALTER ROUTINE %s OWNER TO gridsettle_app', oid::regprocedure)
FROM pg_proc WHERE pronamespace = 'public'::regnamespace
\gexec

COMMIT;
