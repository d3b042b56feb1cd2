a = cell(2,1); b = cell(0); c = num2cell([1 2; 3 4]); d = num2cell([1 2; 3 4],1); e = mat2cell(magic(3),[1 2],[2 1]); f = cell2mat({1 [2 3]; [4;5] [6 7; 8 9]}); g = cell2mat({})
a = struct('x',1,'y','text'); b = struct('x',{1,2},'y',0); c = struct('x',{{1,2}}); d = struct(); e = size(struct('x',{}))
s = struct('b',1,'a',2); a = fieldnames(s); b = isfield(s,'a'); c = isfield(s,{'a','z'}); d = rmfield(s,'b'); e = setfield(s,'c',3); f = getfield(s,'a'); g = orderfields(s); h = struct2cell(s); k = isfield(1,'a')
a = cell2struct({1;2},{'x','y'},1); b = cell2struct({1 2; 3 4},{'x','y'},2); [c,d] = deal(1,'b'); [e,f] = deal(0)
a = cellfun(@numel,{'ab',[],1:3}); b = cellfun(@(x) [x x],{1,'a'},'UniformOutput',false); c = cellfun('isempty',{1,[]}); [d,e] = cellfun(@max,{[1 5],[7 2]}); f = cellfun(@(x,y) x+y,{1,2},{3,4})
a = arrayfun(@(x) x^2,[1 2; 3 4]); b = arrayfun(@(n) 1:n,1:2,'UniformOutput',false); c = arrayfun(@(s) s.x,struct('x',{1,2})); d = structfun(@(x) 2*x,struct('a',1,'b',2)); e = bsxfun(@plus,[1;2],[10 20]); f = arrayfun(@(x) x,[])
a = {class(1) class('a') class({}) class(true) class(struct()) class(@sin)}; b = [isa(1,'double') isa(1,'numeric') isa(true,'numeric') isa(@sin,'function_handle')]
a = [isnumeric(1) isnumeric('a') isnumeric(true) ischar('a') iscell({}) iscellstr({'a',1}) isstruct(struct()) islogical(true) isreal(1) isreal(1i) isfloat(1) isvarname('a1') isvarname('1a')]
a = [isequal([1 2],[1 2]) isequal([1 2],[1;2]) isequal('a',97) isequal({1,'a'},{1,'a'}) isequal(struct('a',1),struct('a',1)) isequal(NaN,NaN) isequaln(NaN,NaN) isequal(1,1,2)]; b = logical([2 0]); c = double(true)
