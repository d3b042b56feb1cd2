% Writes the octave_* files of this folder, which let the tests run without Octave.
% Run it here: octave-cli write_with_octave.m
save_header_format_string('# Created by Octave');

P = [1 2.5 1; 0 0 NaN];
A = [1 2 3; 4 5 pi];
z = [1+2i, complex(0, -3)];
name = 'a plant';
save -v4 octave_v4.mat
save -ascii octave_ascii.txt P

pages = reshape(1:12, 2, 3, 2);
range = 0:0.25:1;
identity = eye(2);
swap = eye(3)([2 3 1], :);
limits = [Inf -Inf];
none = zeros(0, 3);
flags = [true false];
small = int8([-128 127]);
big = intmax('uint64');
short = single(0.1);
S = sparse([0 2; 3 0]);
rows = ['ab'; 'cd'];
lines = "Hušek\n# name: x";
c = {1, 'two'; {A}, []};
x = struct('gain', 2, 'inner', struct('P', P));
list = struct('k', {1, 2});
save -v6 octave_v6.mat
save -v7 octave_v7.mat
save -text octave_text.mat

clear
pkg load control
G = tf({[1 2], 3}, {[1 2 3], [1 1]});
H = ss([1 2; 3 4], [1; 2], [3 4], 5, 0.1);
E = dss([1 2; 3 4], [1; 2], [3 4], 5, [1 0; 0 0]);
F = filt([1 2], [1 3 4], 0.5);
K = tf(3);
last = 7;
save -v6 octave_models_v6.mat
save -v7 octave_models_v7.mat
save -text octave_models_text.mat
