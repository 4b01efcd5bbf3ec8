"""The generated day's charges in DuckDB's SQL, on scaled integers, as a rival and as a second opinion.

Quantities are in millionths and prices in cents. Each query gives charge type, participant, period and cents.
"""

import duckdb
import numpy as np

from settlements.energy.rules.catalog import RESERVES

_SHARE = """
    SELECT name, who, t, sign(pool) * (part + (row_number() OVER (PARTITION BY name, t
        ORDER BY rest DESC, who)
        <= abs(pool) - sum(part) OVER (PARTITION BY name, t))::int) AS cents
    FROM (SELECT *, (exact - rest) // whole AS part FROM (
        SELECT *, (exact % whole + whole) % whole AS rest FROM (
            SELECT name, who, t, pool, abs(pool) * w AS exact,
                sum(w) OVER (PARTITION BY name, t)::bigint AS whole
            FROM weights JOIN pools USING (name, t)
    )))
"""
DAM = f"""
    WITH paths AS (
        SELECT d.*, k.c - j.c AS spread FROM ptp d
        JOIN daspp j ON j.point = d.point AND j.t = d.t JOIN daspp k ON k.point = d.sink AND k.t = d.t
    ), own AS MATERIALIZED (
        SELECT name, who, t, sum(cents)::bigint AS cents FROM (
            SELECT 'DAESAMT' AS name, who, t, rounded(-c * v, 1000000) AS cents
                FROM daes JOIN daspp USING (point, t)
            UNION ALL SELECT 'DAEPAMT', who, t, rounded(c * v, 1000000) FROM daep JOIN daspp USING (point, t)
            UNION ALL SELECT 'DARTOBLAMT', who, t, rounded(spread * v, 1000000) FROM paths WHERE NOT linked
            UNION ALL SELECT 'DARTOBLLOAMT', who, t, rounded(greatest(spread, 0) * v, 1000000)
                FROM paths WHERE linked
        ) GROUP BY ALL
    ), paid AS MATERIALIZED (
        SELECT name, shared, who, t, rounded(-c * v, 1000000) AS cents FROM awards JOIN mcpc USING (point, t)
    ), pools AS (SELECT shared AS name, t, -sum(cents)::bigint AS pool FROM paid GROUP BY ALL),
    weights AS (SELECT name, who, t, sum(v)::bigint AS w FROM obligations GROUP BY ALL)
    SELECT * FROM own UNION ALL SELECT name, who, t, cents FROM paid UNION ALL {_SHARE}
"""
RTM = f"""
    WITH scheduled AS (
        SELECT who, point, 4 * t + n AS t, v FROM daep, range(4) r(n)
        UNION ALL SELECT who, point, 4 * t + n, -v FROM daes, range(4) r(n)
        UNION ALL SELECT who, point, t, v FROM rtqqep UNION ALL SELECT who, point, t, -v FROM rtqqes
        UNION ALL SELECT who, sink, t, v FROM ssq UNION ALL SELECT who, point, t, -v FROM ssq
    ), sites AS (
        SELECT site, t, sum(c * v) AS earned
            FROM meb JOIN rtrmpr USING (point, t) GROUP BY ALL HAVING sum(v) > 0
    ), imbalance AS (
        SELECT who, t, rounded(-sum(x)::bigint, 4000000) AS cents FROM (
            SELECT who, point, t, c * v AS x FROM scheduled JOIN rtspp USING (point, t)
            UNION ALL SELECT who, point, t, -4 * c * v FROM rtaml JOIN rtsppew USING (point, t)
            UNION ALL SELECT who, point, t, 4 * c * v FROM rtmg JOIN rtrmpr USING (point, t)
            UNION ALL SELECT who, point, t, 4 * c * v FROM mebl JOIN rtrmpresr USING (point, t)
            UNION ALL SELECT who, point, t, (4 * earned * v // sum(v) OVER (PARTITION BY site, t))::bigint
            FROM gssplitsca JOIN sites USING (site, t)
        ) GROUP BY who, point, t
    ), own AS MATERIALIZED (
        SELECT name, who, t, sum(cents)::bigint AS cents FROM (
            SELECT 'RTEIAMT' AS name, * FROM imbalance
            UNION ALL SELECT 'RTDCIMPAMT', who, t, rounded(-c * v, 4000000)
                FROM rtdcimp JOIN rtspp USING (point, t)
            UNION ALL SELECT 'RTCCAMT', who, d.t, rounded((k.c - j.c) * v, 4000000) FROM ssq d
            JOIN rtspp j ON j.point = d.point AND j.t = d.t JOIN rtspp k ON k.point = d.sink AND k.t = d.t
        ) GROUP BY ALL
    ), hours AS MATERIALIZED (SELECT point, t // 4 AS t, sum(c)::bigint AS c FROM rtspp GROUP BY ALL),
    obligated AS MATERIALIZED (
        SELECT if(linked, 'RTOBLLOAMT', 'RTOBLAMT') AS name, who, d.t,
               sum(rounded(-if(linked, greatest(k.c - j.c, 0), k.c - j.c) * v, 4000000))::bigint AS cents
        FROM ptp d JOIN hours j ON j.point = d.point AND j.t = d.t
            JOIN hours k ON k.point = d.sink AND k.t = d.t
        GROUP BY ALL
    ), pools AS (
        SELECT 'LARTRNAMT' AS name, t, -sum(cents)::bigint AS pool FROM (
            SELECT t, cents FROM own UNION ALL SELECT 4 * t + n, sign(cents) * ((abs(cents) + 3 - n) // 4)
            FROM (SELECT t, sum(cents)::bigint AS cents FROM obligated GROUP BY t), range(4) r(n)
        ) GROUP BY t
    ), weights AS (SELECT 'LARTRNAMT' AS name, who, t, greatest(sum(v), 0)::bigint AS w
        FROM rtaml GROUP BY who, t)
    SELECT * FROM own UNION ALL SELECT * FROM obligated UNION ALL {_SHARE}
"""


def loaded(determinants, prices):
    """A database in memory with a long table for each input. Participants' ids must follow their codes."""
    db, everywhere, sites = duckdb.connect(), np.arange(len(prices.codes)), {}
    db.execute("CREATE MACRO rounded(x, unit) AS sign(x) * ((abs(x) + unit // 2) // unit)")

    def table(name, value, values, **keys):
        rows, periods = values.shape
        columns = {key: np.repeat(column, periods) for key, column in keys.items()}
        db.register("given", columns | {"t": np.tile(np.arange(periods), rows), value: values.ravel()})
        db.execute(f"CREATE TABLE {name} AS SELECT * FROM given WHERE {value} > -1e14")

    for name, one in determinants.items():
        site = np.array([sites.setdefault(code, len(sites)) for code in one.site])
        table(name, "v", one.values, who=one.participant, point=one.point, sink=one.sink, site=site)
    for name in ("DASPP", "RTSPP", "RTSPPEW"):
        table(name, "c", prices.at(name, everywhere) // 10_000, point=everywhere)
    for name in ("RTRMPR", "RTRMPRESR"):
        table(
            name,
            "c",
            prices.at_meters(name, everywhere, [""] * len(everywhere))[0] // 10_000,
            point=everywhere,
        )
    services = np.arange(len(RESERVES))
    table("mcpc", "c", prices.at("MCPC", services) // 10_000, point=services)
    unions = {
        "ptp": ["SELECT *, false AS linked FROM rtobl", "SELECT *, true FROM rtobllo"],
        "awards": [
            f"SELECT '{name}' AS name, 'DA{x}AMT' AS shared, who, {n} AS point, t, v FROM {source}"
            for n, x in enumerate(RESERVES)
            for name, source in ((f"PC{x}AMT", f"PC{x}"), (f"DAPC{x}OAMT", f"DA{x}OAWD"))
        ],
        "obligations": [
            f"SELECT 'DA{x}AMT' AS name, who, t, {sign}v AS v FROM {source}"
            for x in RESERVES
            for sign, source in (("", f"DA{x}O"), ("-", f"DASA{x}Q"))
        ],
    }
    for name, parts in unions.items():
        db.execute(f"CREATE TABLE {name} AS {' UNION ALL '.join(parts)}")
    return db
