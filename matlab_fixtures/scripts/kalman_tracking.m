% A Kalman filter follows a vehicle from noisy positions.
rng(7)
Ts = 0.1; N = 600;
A = [1 Ts; 0 1]; B = [Ts^2/2; Ts]; C = [1 0];
Qn = 0.5; Rn = 4;
plant = ss(A,[B B],C,0,Ts);
[estimator,L,P] = kalman(plant,Qn,Rn);

[u,t] = gensig('square',20,(N-1)*Ts,Ts);
u = u - 0.5;
w = sqrt(Qn)*randn(N,1);
v = sqrt(Rn)*randn(N,1);
position = lsim(plant,[u w],t);
measured = position + v;
estimates = lsim(estimator,[u measured],t);

result.raw = sqrt(mean(v.^2));
result.filtered = sqrt(mean((estimates(:,1) - position).^2))

% The filter's poles are those of a spectral factor.
filter_poles = eig(A - L*C);
a = (z - 1)^2; b = Ts^2/2*(z + 1);
factor_poles = roots(spf(Rn*a*a' + Qn*b*b'));

plot(t,v,'.','Color',[0.7 0.7 0.7]); hold on
plot(t,estimates(:,1) - position,'b','LineWidth',1.5)
legend('measurement','estimate'), xlabel('time (s)'), ylabel('error (m)')
