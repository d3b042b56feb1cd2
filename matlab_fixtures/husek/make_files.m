% Makes the .mat files with GNU Octave, from the assignments in the scripts.
for name = {'example1', 'example2'}
  text = fileread([name{1} '.m']);
  eval(text(1:strfind(text, '[WL') - 1));
  save('-v6', [name{1} '.mat'], 'N*', 'D*');
  clear N* D*
end
