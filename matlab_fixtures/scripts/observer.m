%% Inverted pendulum on a cart: state feedback with an observer
M = 0.5; m = 0.2; l = 0.3; g = 9.81;
A = [0 1 0               0
     0 0 -m*g/M          0
     0 0 0               1
     0 0 (M+m)*g/(M*l)   0];
B = [0; 1/M; 0; -1/(M*l)];
C = [1 0 0 0];
assert(rank(ctrb(A,B)) == 4 && rank(obsv(A,C)) == 4, 'The model is not minimal')

%% Design
zeta = 0.8; wn = 3;
wanted = [roots([1 2*zeta*wn wn^2]); -6; -7];
K = acker(A,B,wanted)
L = place(A',C',3*wanted)'

%% The separation principle, as polynomials
Acl = [A -B*K; L*C A-B*K-L*C];
whole = det(s*eye(8) - Acl);
parts = det(s*eye(4) - A + B*K)*det(s*eye(4) - A + L*C);

%% From a tilted start that the observer does not know
loop = ss(Acl,zeros(8,1),[C 0*C],0);
[y,t,x] = initial(loop,[0 0 0.02 0 zeros(1,4)],0:0.005:4);
miss = x(:,1:4) - x(:,5:end);

figure
subplot(211)
plot(t,rad2deg(x(:,3)),t,rad2deg(x(:,7)),'--')
legend('\theta','estimate'); ylabel('deg')
subplot(212)
plot(t,y,'k'); ylabel('cart [m]'); xlabel('t [s]')
