% A residual generator by the nullspace method: r = Q*[y;u] is blind to the
% control and to the disturbance, and sees both faults.
s = tf('s');
Gu = [(s+1)/(s-2); (s+2)/(s-3)];
Gd = [(s-1)/(s+2); 0];
Gf = [Gu [0; 1]];          % an actuator fault and a fault of sensor 2
[p,mu] = size(Gu); md = 1; mf = size(Gf,2);

options = struct('tol',1e-7,'m2',mf);
basis = glnull(ss([Gu Gd Gf; eye(mu,mu+md+mf)]),options);

% Make the filter and its response to the faults stable together.
QR = glcf(basis,struct('tol',1e-7,'sdeg',-3,'smarg',-2));
Q = gir(QR(:,1:p+mu),1e-7);
Rf = gir(QR(:,p+mu+1:end),1e-7);
scale = evalfr(Rf(1,1),0);
Q = Q/scale; Rf = Rf/scale;
set(Rf,'InputName',strseq('f',1:mf),'OutputName','r')

leak = norm(gminreal(Q*ss([Gu Gd; eye(mu,mu+md)]),1e-7),inf)
if leak > 1e-8
    error('The residual is not decoupled: %g',leak)
end
tf(Rf)
step(Rf,4), title('Step responses from the faults')
