% All the stabilizing controllers of an unstable plant, and among them one
% that rejects a sinusoid of 2 rad/s at the plant's input.
a = (s - 1)*(s + 2);
b = s + 3;
m = (s + 2)^3;
[x,y] = axbyc(a,b,m,'miny');

% (y*f - a*w)/(x*f + b*w) stabilizes for any w and stable f.
% The internal model asks that x*f + b*w = (s^2 + 4)*v.
f = (s + 4)^2;
[v,w] = axbyc(s^2 + 4,-b,x*f,'miny');
den = x*f + b*w;
num = y*f - a*w;
characteristic = a*den + b*num

at_2 = abs(value(b*den,2i)/value(characteristic,2i));

t = (0:0.01:12)';
d = sin(2*t);
plain = lsim(tf(b*x/m),d,t);
rejecting = lsim(tf(b*den/characteristic),d,t);
h = plot(t,[plain rejecting]);
set(h(2),'LineWidth',2)
set(gca,'FontSize',11,'XTick',0:3:12)
legend({'least degree','internal model'})
title(sprintf('Disturbance at \\omega = %d',2))
