% The constant matrices of section 4 of A. Varga, "Computation of least order
% solutions of linear rational equations" (MTNS 2004).

% A realization of [G I]
A = [-3 1 0; -2 0 0; 0 0 -1];
BG = [1 1 0; 1 3 -2; 1 -1 0];
BF = zeros(3, 2);
C = [1 0 0; 0 0 1];
DG = [0 0 1; 0 1 0];
DF = eye(2);

% The transformations to Kronecker-like form, and its constant part Q*[A BG; C DG]*Z
Q = [0 0 1 0 0; 0 1 -1 0 0; 1 -1 0 0 0; 0 0 0 0 1; 0 0 0 1 0];
Z = [0 1 1 1 0 0; 0 1 1 0 0 0; 0 1 0 0 0 0; 1 0 0 0 0 0; 0 -1 0 0 1 0; 0 -1 -1 -1 0 1];
SG = [1 0 0 0 -1 0; 0 -3 0 0 4 -2; 0 0 -2 -3 -2 2; 0 0 0 0 1 0; 0 0 0 0 0 1];

% A realization of [X0 XN]
Ar = [0 0 0; -3 0 0; 0 -2 -3];
B1 = [0 -1; -2 4; 2 -2];
Br = [1; 0; 0];
Cr = [0 0 0; -1 0 0; -1 -1 -1];
D1 = [0 0; 0 1; 1 0];
Dr = [1; 0; 0];

% Feedback and feedforward for the first solution of order 2, and for the stable one
Fr = [0 0 0];
Lr = [0 1];
Fs = [-3 0 0];
Ls = [-2 5];
