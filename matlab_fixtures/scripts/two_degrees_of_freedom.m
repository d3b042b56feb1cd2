%% Two-degree-of-freedom controller for a ball on a beam
% p*u = -q*y + r*w places the poles and follows a step without overshoot.
clear all; close all; clc

a = s^2*(s + 5);
b = 10*(s + 4);
c = (s + 3)^3*(s + 4)*(s + 8);   % the zero at -4 is stable: cancel it

%% Feedback part
[p,q] = axbyc(a,b,c,'miny')
closed_poles = roots(a*p + b*q)

%% Feedforward part
% The error 1 - b*r/c must have the factor s of the reference.
[t,r] = axbyc(s,b,c,'miny');
T = b*r/c;
one_degree = b*q/c;

%% Comparison
time = 0:0.01:5;
y2 = step(tf(T),time);
y1 = step(tf(one_degree),time);
figure(1)
plot(time,y1,'r--',time,y2,'b','LineWidth',1.5), grid on
legend('1DOF','2DOF','Location','SouthEast')
xlabel('t [s]'), ylabel('y(t)'), title('Reference step')
fprintf('Peak: %.1f %% against %.1f %%\n', 100*max(y2), 100*max(y1));
