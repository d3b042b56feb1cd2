% Example 2 of Husek's paper. G(s) and H(s) are 2-by-2, with entries of degree 1.
% NG, DG, NH and DH hold their numerators and denominators, packed.
NG = [ 11  11   6  -2   1
      -11  -8   8   5   0
        0   0   0   0 NaN];
DG = [ -2 -11  14   2   1
        5  -8  -7 -16   0
        0   0   0   0 NaN];
NH = [-11  12   4   3   1
       -5   8 -13   3   0
        0   0   0   0 NaN];
DH = [ -5  -3   9   1   1
       -8   9  11   4   0
        0   0   0   0 NaN];

% A left fraction G + H = inv(WL)*VL, from the values of G and H at points
[WL,VL] = raddint(NG,DG,NH,DH)
