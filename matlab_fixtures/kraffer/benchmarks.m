% The matrices of Kraffer, Pejchova and Sebek (Kybernetika 30, 1994), section 6, packed:
% [P0 P1 P2], with the degree at the top right and NaN at the bottom right.
% Plain MATLAB or Octave; no toolbox is needed.

packed = @(P) [P, [2; 0]; zeros(1, 6), NaN];
first = @(e) packed([0 -2, 1+e 0, (1+e)^2 2*(1+e)^2; -1 -2, 0 0, (1+e)^2 2*(1+e)^2]);
second = @(e) packed([e -2, (1+e)^2 0, (1+e)^2 2*(1+e)^2; e-1 -2, e*(1+e) 0, (1+e)^2 2*(1+e)^2]);

A = packed([3 -1, 3 0, 0 1; 0 -1, 0 0, 0 1]);
C = eye(2);
e = 2^-20;
Bfirst = first(e);
Bsecond = second(e);

% At e = 0 the two are one matrix, which shares the left divisor G with A.
B0 = first(0);
G = packed([3 0, 3 0, 0 0; 0 -1, 0 0, 0 1]);
