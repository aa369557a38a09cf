* A plain LP. Give it a ratio with: --objective "maximize PROFIT / (HOURS + 1)"
NAME          PLANT
OBJSENSE
    MAX
ROWS
 N  PROFIT
 L  HOURS
 L  TIMBER
 G  ORDERS
COLUMNS
    TABLES    PROFIT    70             HOURS     4
    TABLES    TIMBER    30             ORDERS    1
    CHAIRS    PROFIT    50             HOURS     3
    CHAIRS    TIMBER    10             ORDERS    1
RHS
    RHS       HOURS     240            TIMBER    1000
    RHS       ORDERS    50
BOUNDS
 UP BND       CHAIRS    60
ENDATA
