% The second benchmark of Kraffer, Pejchova and Sebek (Kybernetika 30, 1994), by each method.

A = [3+3*s, -1+s^2; 0, -1+s^2];
C = eye(2);
e = 2^-10;
B = [e+(1+e)^2*s+(1+e)^2*s^2, -2+2*(1+e)^2*s^2; (e-1)+e*(1+e)*s+(1+e)^2*s^2, -2+2*(1+e)^2*s^2];

[X, Y] = axbyc(A, B, C)
[Xeom, Yeom, R, S] = axbyc(A, B, C, 'eom');
[Xssm, Yssm] = axbyc(A, B, C, 'ssm');
[Xpim, Ypim] = axbyc(A, B, C, 'pim');
solved = A*X + B*Y == C
