%% Pole placement for two coupled tanks, by matrix fractions
pinit
G = [2 1; 1 3]./[s+1 s+2; s+3 s+1];

F = coprime(ldf(G));        % G = inv(D)*N
D = F.den, N = F.num
mcmillan = deg(det(D))

%% D*X + N*Y = C gives the controller Y*inv(X)
degrees = deg(D,'row');
C = [(s+4)^(2*degrees(1)-1) 0; 0 (s+5)^(2*degrees(2)-1)];
[X,Y] = axbyc(D,N,C);
K = Y/X;
residual = norm(D*X + N*Y - C)

loop = feedback(ss(G)*ss(K),eye(2));
loop_poles = sort(real(pole(loop)));
if isstable(loop), disp('stable'), else disp('unstable'), end

step(loop,3)
