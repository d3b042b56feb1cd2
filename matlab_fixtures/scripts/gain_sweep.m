% For which PI gains is the loop stable? A map, checked against Routh's bound.
a = (s + 1)^3; b = 1;
kp = linspace(0.25,8.25,9);
ki = linspace(0.1,2.9,8);
decay = zeros(length(ki),length(kp));
for i = 1:length(ki)
    for j = 1:length(kp)
        c = s*a + b*(kp(j)*s + ki(i));
        decay(i,j) = -max(real(roots(c)));
    end
end
[KP,KI] = meshgrid(kp,ki);
routh = KI < (1 + KP).*(8 - KP)/9;
agree = isequal(decay > 0,routh)

[best,where] = max(decay(:));
[row,column] = ind2sub(size(decay),where);
fprintf('Fastest decay %5.3f at kp = %g, ki = %g\n',best,kp(column),ki(row))

figure
mesh(kp,ki,decay), colormap hsv
xlabel('k_p'), ylabel('k_i'), zlabel('decay rate')
figure
rlocus(tf(b/a)), sgrid
