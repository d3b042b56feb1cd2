% Least-order right inverses of Wang and Davison's system, as in Varga's section 4.
s = tf('s');
G = [1/(s+2), (s+3)/(s^2+3*s+2), (s^2+3*s)/(s^2+3*s+2)
     1/(s+1), s/(s+1),           0];
G = gir(ss(G));

% Every right inverse is X0 + XN*Y, where gen = [X0 XN]
[X0, info, gen] = grsol(G, ss(eye(2)));
particular_order = order(X0)

% A minimal cover finds the Y that cancels a pole
X = smcover2(gen, 2);
least = order(X)

% The freedom left at that order makes the inverse stable
Xs = grsol(G, ss(eye(2)), struct('mindeg', true, 'poles', [-3 -3]));
denominator = real(poly(gpole(Xs)))
residual = norm(evalfr(G, 1) * evalfr(Xs, 1) - eye(2));
is_inverse = residual < 1e-12
