% Example 1 of Husek's paper. H(s) is 2-by-2, with entries of degree 2.
% N and D hold their numerators and denominators, packed.
N = [11   0  -7   0   2 -15   2
      6   3  16  17   8  -8   0
      0   0   0   0   0   0 NaN];
D = [12   5  -2 -13  -1  -8   2
     -7  -4 -14   9  -8   8   0
      0   0   0   0   0   0 NaN];

% A left fraction H = inv(WL)*VL, by interpolation
[WL,VL] = rinter(N,D)
