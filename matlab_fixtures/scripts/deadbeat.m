% Deadbeat control of a sampled double integrator with a lag
h = 0.5;
Gd = c2d(tf(1,[1 1 0 0]),h);
[nz,dz] = tfdata(Gd,'v');
n = length(dz) - 1;

% Rows in descending powers of z are ascending in the delay.
b = pol(nz,n,'z^-1');
a = pol(dz,n,'z^-1');
[x,y] = axbyc(a,b,1,'miny');
C = tf(y/x,h)

loop = feedback(C*Gd,1);
k = 0:12;
output = step(loop,k*h);
effort = step(feedback(C,Gd),k*h);
settled = find(abs(output - 1) > 1e-8,1,'last');
disp(['The error vanishes after ' num2str(settled) ' samples'])

subplot(2,1,1), stem(k,output,'filled'), ylabel('y_k'), title('Deadbeat response')
subplot(2,1,2), stairs(k,effort,'r'), ylabel('u_k'), xlabel('k'), grid
