% Stores GNU Octave's answers: run "octave-cli make_answers.m" in this folder.
% Each line of a file of cases runs by itself, and the variables that it leaves are its answer.
pkg load control

function answer = variables_after(line__)
  eval([line__ ';']);
  answer = struct();
  for name__ = setdiff(who(), {'line__', 'answer', 'ans'})'
    if ~isobject(eval(name__{1})) && ~is_function_handle(eval(name__{1}))
      answer.(name__{1}) = eval(name__{1});
    end
  end
end

for topic = {'numbers', 'matrices', 'text', 'containers', 'control'}
  lines = strsplit(fileread([topic{1} '_cases.m']), "\n");
  lines = lines(~cellfun(@isempty, lines) & ~strncmp(lines, '%', 1));
  answers = cell(size(lines));
  for k = 1:numel(lines)
    try
      answers{k} = variables_after(lines{k});
    catch failure
      fprintf(2, '%s\n    %s\n', lines{k}, failure.message);
    end
  end
  save('-v7', [topic{1} '.mat'], 'lines', 'answers');
end
