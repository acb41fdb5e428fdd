// One program in both formats, with most of what MPS can say.

export const FIXED = `* A comment
NAME          A TEST
OBJSENSE
    MAX

ROWS
 N  THE COST
 L  LIM 1
 G  LIM 2     $ a remark
 E  MY EQN
 N  SPARE
COLUMNS
    X ONE     THE COST           1.0   LIM 1              1.0
              LIM 2              1.0
    MARKER                 'MARKER'                 'INTORG'
    Y         THE COST           2.0   LIM 1              1.0
    Y         MY EQN    -1.0000000000000000e+00
    MARKER                 'MARKER'                 'INTEND'
    Z         THE COST           -1.   MY EQN             2.5
              SPARE                9   $ ignored
RHS
              THE COST           -10   LIM 1              4.0
              LIM 2              1.0   MY EQN             7.0
RANGES
    MY SET    LIM 1              2.5
BOUNDS
 UP           X ONE              4.0
 LO           Y                 -1.0
 MI           Z
ENDATA
`;

export const FREE = `NAME test
OBJSENSE MAXIMIZE
ROWS
 N COST
 L LIM1
 G LIM2
 E a_rather_long_name[1,2]
 N SPARE
COLUMNS
 X COST 1 LIM1 1
 LIM2 +1
 M1 'MARKER' 'INTORG'
 Y COST 2 LIM1 1
 Y a_rather_long_name[1,2] -1
 M2 'MARKER' 'INTEND'
* A comment
 Z COST -1 a_rather_long_name[1,2] .25E1
 Z SPARE 9
RHS
 RHS COST -10 LIM1 4
 RHS LIM2 1 a_rather_long_name[1,2] 7
RANGES
 RNG LIM1 2.5
BOUNDS
 UP BND X 4
 LO BND Y -1
 FR BND Z
ENDATA
`;
