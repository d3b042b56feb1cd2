% Lead compensation of a servo, for a phase margin of at least 45 degrees
G = 40/(s*(s + 2));
[Gm0,Pm0] = margin(tf(G));

extra = (45 - Pm0 + 8)*pi/180;
alpha = (1 - sin(extra))/(1 + sin(extra));

% The new crossover is where the plant's gain is sqrt(alpha).
w = logspace(0,2,2000);
mag = squeeze(bode(tf(G),w));
[~,k] = min(abs(mag - sqrt(alpha)));
T = 1/(w(k)*sqrt(alpha));
C = (T*s + 1)/(alpha*T*s + 1)

L = tf(C*G);
[Gm,Pm,Wcg,Wcp] = margin(L)
before = stepinfo(feedback(tf(G),1));
after = stepinfo(feedback(L,1));

figure(1), margin(L), grid on
figure(2), nyquist(tf(G),'r--',L,'b'), axis([-3 1 -2 2]), legend('plant','with lead')
