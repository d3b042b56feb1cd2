% The numbers of Lin, Yang and Hsieh (1996), section 4, as packed polynomial matrices.
% Each is [P0 P1 ... Pn] with n at the top right and NaN at the bottom right.

% Example 1: N1/d1. The paper prints N1(2,1) as -4, but its result belongs to +4.
N1 = [8 1.5 2 3 1; 4 1.2 0 1 0; 0 0 0 0 NaN];
d1 = [-16.8 -48.2 -26.4 8.95 7.2 1 5; 0 0 0 0 0 0 NaN];

% The printed inverse W1/v1. The paper has +18.825 for -18.825, and rounds 32.8875 to 32.888.
W1 = [-10.08 12.6 -37.32 61.35 -39.94 92.1 -7.83 32.8875 8.795 -18.825 4.2 -11.55 0.5 -1.5 6
      33.6 -67.2 96.4 -209.6 52.8 -153.8 -17.9 9.4 -14.4 37.75 -2 11.2 0 1 0
      0 0 0 0 0 0 0 0 0 0 0 0 0 0 NaN];
v1 = [1.8 -0.8 1 2; 0 0 0 NaN];

% Example 2: diag((s+2)^5, (s+4)^5, (s+5)^5)
P2 = [diag([32 1024 3125]) diag([80 1280 3125]) diag([80 640 1250]) ...
      diag([40 160 250]) diag([10 20 25]) eye(3) [5; 0; 0]
      zeros(1, 18) NaN];
